using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>The design is in the query, for the page and for its form alike, so what is registered is what was shown.</summary>
internal static class DesignPageRoutes
{
    private static readonly QueryParameter<double?> Rr = QueryParameter.Number("rr", "The relative risk to detect.");
    private static readonly QueryParameter<double?> Power = QueryParameter.Number("power", "The chance of detecting it.");
    private static readonly QueryParameter<Schedule?> Arrivals =
        QueryParameter.Word<Schedule>("schedule", "How often data arrive.");
    private static readonly QueryParameter<int?> Months = QueryParameter.Whole("months", "How long until the limit.", 1, 240);

    public static void MapDesignPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/design", ShowAsync).Requires(Role.Viewer);
        pages.MapPost("/design", RegisterAsync).Requires(Role.Analyst);
    }

    private static async Task<IResult> ShowAsync(Visit visit, CalculatorLane lane, CancellationToken stop)
    {
        var request = visit.Context.Request;
        var solved = request.Query.Count == 0 ? null : await SolveAsync(request, lane, stop);
        var proposal = solved?.Value is { } result
            ? await Proposal.CompareAsync(lane, result, Power.From(request), LooksOf(request), stop)
            : null;
        visit = visit with { Refusal = solved?.Refusal ?? visit.Refusal };
        return await visit.PageAsync("Design", DesignPage.Of(visit, proposal), visit.Status);
    }

    private static async Task<IResult> RegisterAsync(
        Visit visit, IFormCollection form, CalculatorLane lane, StudyCommands commands, StudyQueries queries,
        CancellationToken stop)
    {
        visit = visit with { Form = form };
        var (name, solved) = (visit.Typed("study") ?? "", await SolveAsync(visit.Context.Request, lane, stop));
        var rates = Array.ConvertAll(visit.Lines("baselineRates"), CorrectionWording.ParseRate);
        var registration = new Registration
        {
            Title = visit.Typed("title"),
            Product = visit.Typed("product"),
            Outcome = visit.Typed("outcome"),
            Sites = visit.Lines("sites"),
            BaselineRates = [.. rates.Select(rate => rate.Value).OfType<BaselineRate>()],
            RateUnit = visit.Typed("rateUnit"),
            RiskWindow = visit.Typed("riskWindow"),
            ReportingDelay = visit.Typed("reportingDelay"),
            Design = solved.Value?.Design,
        };

        // Registering a name again would edit that study's description, which nobody here means to do.
        Outcome<Registered> registered = solved.IsRefused ? solved.Refusal
            : Array.Find(rates, rate => rate.IsRefused)?.Refusal is { } misread ? misread
            : await queries.StudyAsync(name, default, stop) is { Value: { } taken }
                ? Refusal.Conflict("study", $"A study named {Text.Quote(taken.Name)} is already registered. Choose another name.")
            : await commands.RegisterAsync(name, registration, visit.Context.Caller(), dryRun: false, stop);
        return registered.IsRefused
            ? await ShowAsync(visit with { Refusal = registered.Refusal }, lane, stop)
            : Results.Redirect($"{Link.Study(registered.Value.Study.Name)}");
    }

    private static async Task<Outcome<PowerResult>> SolveAsync(
        HttpRequest request, CalculatorLane lane, CancellationToken stop) =>
        QueryParameters.Check(request.Query, [Rr, Power, Arrivals, Months, .. DesignQuery.All])
        ?? await Proposal.SolveAsync(lane, DesignOf(request), Rr.From(request), Power.From(request), LooksOf(request), stop);

    /// <summary>The form always sends a history, and here the default is the usual one.</summary>
    private static StudyDesign DesignOf(HttpRequest request) =>
        DesignQuery.From(request) is var design && design.Model == Model.Conditional
            ? design with { History = design.History ?? History.FixedPeriod }
            : design with { History = null };

    private static int LooksOf(HttpRequest request) =>
        Math.Max(1, (int)(Arrivals.From(request) ?? Schedule.Weekly) * (Months.From(request) ?? 12) / 12);
}
