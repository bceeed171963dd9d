namespace Sequential.Dashboard;

/// <summary>The design is in the query, for the page and for its form alike, so what is registered is what was shown.</summary>
internal static class DesignPageRoutes
{
    private static readonly QueryParameter<double?> Rr = QueryParameter.Number("rr", "The relative risk to detect.");
    private static readonly QueryParameter<double?> Power = QueryParameter.Number("power", "The chance of detecting it.");

    public static void MapDesignPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/design", ShowAsync).Requires(Role.Viewer);
        pages.MapPost("/design", RegisterAsync).Requires(Role.Analyst);
    }

    private static async Task<IResult> ShowAsync(Visit visit, CalculatorLane lane, CancellationToken stop)
    {
        var request = visit.Context.Request;
        var solved = request.Query.Count == 0 ? null : await SolveAsync(request, lane, stop);
        var proposal = solved?.Value is { } result ? await Proposal.CompareAsync(lane, result, Power.From(request), stop) : null;
        visit = visit with { Refusal = solved?.Refusal ?? visit.Refusal };
        return await visit.PageAsync("Design", DesignPage.Of(visit, proposal), visit.Status);
    }

    private static async Task<IResult> RegisterAsync(
        Visit visit, IFormCollection form, CalculatorLane lane, StudyCommands commands, StudyQueries queries,
        CancellationToken stop)
    {
        visit = visit with { Form = form };
        var (name, solved) = (visit.Typed("study") ?? "", await SolveAsync(visit.Context.Request, lane, stop));
        var registration = new Registration
        {
            Title = visit.Typed("title"),
            Product = visit.Typed("product"),
            Outcome = visit.Typed("outcome"),
            Sites = visit.Lines("sites"),
            Design = solved.Value?.Design,
        };

        // Registering a name again would edit that study's description, which nobody here means to do.
        Outcome<Registered> registered = solved.IsRefused ? solved.Refusal
            : await queries.StudyAsync(name, default, stop) is { Value: { } taken }
                ? Refusal.Conflict("study", $"A study named {Text.Quote(taken.Name)} is already registered. Choose another name.")
            : await commands.RegisterAsync(name, registration, visit.Context.Caller(), dryRun: false, stop);
        return registered.IsRefused
            ? await ShowAsync(visit with { Refusal = registered.Refusal }, lane, stop)
            : Results.Redirect($"{Link.Study(registered.Value.Study.Name)}");
    }

    private static async Task<Outcome<PowerResult>> SolveAsync(
        HttpRequest request, CalculatorLane lane, CancellationToken stop) =>
        QueryParameters.Check(request.Query, [Rr, Power, .. DesignQuery.All])
        ?? await Proposal.SolveAsync(lane, DesignQuery.From(request), Rr.From(request), Power.From(request), stop);
}
