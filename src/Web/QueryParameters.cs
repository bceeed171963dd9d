namespace Sequential.Web;

/// <summary>Checks a whole query against the parameters that its route declares.</summary>
public static class QueryParameters
{
    /// <summary>
    /// Declares all that a route takes. Anything else is refused: ignoring <c>min_events=1</c> would give a wrong number.
    /// </summary>
    public static RouteHandlerBuilder WithQuery(this RouteHandlerBuilder route, params QueryParameter[] parameters)
    {
        route.AddEndpointFilter((context, next) => Check(context.HttpContext.Request.Query, parameters) is { } refusal
            ? ValueTask.FromResult<object?>(refusal.ToResult())
            : next(context));
        return route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Parameters = [.. operation.Parameters ?? [], .. parameters.Select(parameter => parameter.Describe())];
            return Task.CompletedTask;
        });
    }

    /// <summary>Null if the query holds only these parameters, with good values.</summary>
    public static Refusal? Check(IQueryCollection query, QueryParameter[] parameters)
    {
        List<Problem> problems = [];
        foreach (var (name, values) in query)
        {
            var parameter = Array.Find(parameters, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if ((parameter is null ? Unknown() : parameter.Fault(values)) is { } fault)
            {
                problems.Add(new(parameter?.Name ?? Text.Printable(name), fault));
            }
        }

        return problems.Count == 0 ? null : Refusal.Invalid(problems);

        string Unknown() => "There is no such parameter. This route takes "
            + $"{string.Join(", ", parameters.Select(known => known.Name).DefaultIfEmpty("none"))}.";
    }
}
