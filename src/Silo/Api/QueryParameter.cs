using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Microsoft.OpenApi;
using Sequential.Contracts;

namespace Sequential.Silo;

/// <summary>One declaration reads a query parameter, names it when it is wrong, and describes it in OpenAPI.</summary>
internal abstract class QueryParameter(string name, string description, OpenApiSchema schema)
{
    public string Name => name;

    public OpenApiParameter Describe() =>
        new() { Name = name, In = ParameterLocation.Query, Description = description, Schema = schema };

    public abstract string? Fault(StringValues values);

    public static QueryParameter<string> Text(string name, string description) =>
        One(name, description, new() { Type = JsonSchemaType.String }, text => Contracts.Text.Fault(text, 1_000) is null ? text : null,
            text => Contracts.Text.Fault(text, 1_000) ?? "");

    public static QueryParameter<double?> Number(string name, string description) =>
        One(name, description, new() { Type = JsonSchemaType.Number }, Contracts.Number.Parse, Contracts.Number.Fault);

    public static QueryParameter<int?> Whole(string name, string description, int least = int.MinValue, int most = int.MaxValue) => One(
        name, description, new() { Type = JsonSchemaType.Integer },
        text => Contracts.Number.ParseWhole(text) is { } number && number >= least && number <= most ? number : (int?)null,
        text => Contracts.Number.ParseWhole(
            text) is null ? Contracts.Number.WholeFault(text) : $"Must be from {least} to {most}.");

    /// <summary>The name alone means true.</summary>
    public static QueryParameter<bool?> Flag(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.Boolean },
        values => values is [""] or ["1"] ? (true, null)
            : values is ["0"] ? (false, null)
            : values is [var one] && bool.TryParse(one, out var flag) ? (flag, null)
            : (null, "Must be true or false."));

    // An unescaped '+' before an offset arrives as a space.
    public static QueryParameter<DateTimeOffset?> Time(string name, string description) => One(
        name, description, new() { Type = JsonSchemaType.String, Format = "date-time" },
        text => UtcTime.Parse(text) ?? (text is [.., ' ', _, _, ':', _, _] ? UtcTime.Parse($"{text[..^6]}+{text[^5..]}") : null),
        _ => UtcTime.Fault);

    public static QueryParameter<T?> Word<T>(string name, string description)
        where T : struct, Enum => One(
        name, description, new() { Type = JsonSchemaType.String, Enum = [.. Words.All<T>()] }, Words.Parse<T>,
        _ => Words.Fault<T>());

    /// <summary>Repeated, or separated by commas.</summary>
    public static QueryParameter<double[]> Numbers(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.Number } },
        values =>
        {
            var words = Contracts.Number.Split(values.ToString());
            return Array.Find(words, word => Contracts.Number.Parse(word) is null) is { } bad
                ? (null, Contracts.Number.Fault(bad))
                : (words.Length == 0 ? null : Array.ConvertAll(words, word => Contracts.Number.Parse(word).GetValueOrDefault()), null);
        });

    public static QueryParameter<string[]> Texts(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.String } },
        values => ([.. values.OfType<string>()], null));

    public static QueryParameter<T> One<T>(
        string name, string description, OpenApiSchema schema, Func<string, T?> parse, Func<string, string> fault) =>
        new(name, description, schema, values => values switch
        {
            [null or ""] => (default, null),
            [{ } text] => parse(text) is { } value ? (value, null) : (default, fault(text)),
            _ => (default, "Can be given only once."),
        });
}

internal sealed class QueryParameter<T>(
    string name, string description, OpenApiSchema schema, Func<StringValues, (T? Value, string? Fault)> read)
    : QueryParameter(name, description, schema)
{
    /// <summary>
    /// The value, or null if it is absent. <see cref="QueryParameters.WithQuery"/> has refused a bad one already.
    /// </summary>
    public T? From(HttpRequest request) => request.Query.TryGetValue(Name, out var values) ? read(values).Value : default;

    public override string? Fault(StringValues values) => read(values).Fault;
}

internal static class QueryParameters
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
