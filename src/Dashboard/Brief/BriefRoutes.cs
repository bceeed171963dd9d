namespace Sequential.Dashboard;

/// <summary>A season's brief and workbook, for programs and for browsers, which differ only in how they are refused.</summary>
public static class BriefRoutes
{
    private const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static readonly QueryParameter<int?> MaskBelow =
        QueryParameter.Whole("maskBelow", "Hides the counts below this, and every figure from which they follow.");

    public static void MapBriefs(this IEndpointRouteBuilder api)
    {
        var season = api.MapGroup("/protocols/{protocol}").WithTags("Protocols").ProducesProblem(StatusCodes.Status404NotFound);
        MapBrief(season).Produces<string>(contentType: "text/html")
            .WithName("getBrief").WithSummary("The committee's brief, as one printable HTML file");
        MapWorkbook(season).Produces<byte[]>(contentType: WorkbookType)
            .WithName("getWorkbook").WithSummary("The brief's table as an xlsx file, with one row a study");
        season.MapGet("/standing", StandingAsync).Requires(Role.Viewer).WithQuery().Produces<SeasonStanding>()
            .WithName("getStanding").WithSummary("The latest cycle, its sites and flags, and the new signals");
    }

    /// <summary>Null unless a request's mask cannot be used.</summary>
    public static Refusal? MaskFault(HttpRequest request) =>
        SeasonDocuments.MaskFault(MaskBelow.From(request)) is { } fault ? Refusal.Invalid("maskBelow", fault) : null;

    internal static void MapBriefPages(this IEndpointRouteBuilder pages)
    {
        var season = pages.MapGroup("/protocols/{protocol}");
        MapBrief(season);
        MapWorkbook(season);
    }

    private static RouteHandlerBuilder MapBrief(IEndpointRouteBuilder season) => Map(season, "/brief", async (context, figures) =>
    {
        context.Response.Headers.ContentSecurityPolicy = $"{SeasonDocuments.Policy}; frame-ancestors 'none'";
        context.Response.Headers.ContentDisposition = "inline; filename=brief.html";
        return TypedResults.Text(await SeasonDocuments.BriefAsync(figures, MaskBelow.From(context.Request)), Html.ContentType);
    });

    private static RouteHandlerBuilder MapWorkbook(IEndpointRouteBuilder season) => Map(season, "/workbook", (context, figures) =>
        Task.FromResult<IResult>(
            TypedResults.File(SeasonDocuments.Workbook(figures, MaskBelow.From(context.Request)), WorkbookType, "studies.xlsx")));

    private static RouteHandlerBuilder Map(
        IEndpointRouteBuilder season, string path, Func<HttpContext, SeasonFigures, Task<IResult>> answer) => season
        .MapGet(path, async (string protocol, HttpContext context, ProtocolStore store, SeasonBriefs briefs) =>
        {
            var found = MaskFault(context.Request) ?? await store.FindAsync(protocol, context.RequestAborted);
            var figures = found.IsRefused ? found.Refusal : await briefs.FiguresAsync(found.Value.Season, context.RequestAborted);
            return figures.IsRefused ? figures.Refusal.ToResult() : await answer(context, figures.Value);
        })
        .Requires(Role.Viewer).WithQuery(MaskBelow);

    private static async Task<IResult> StandingAsync(
        string protocol, ProtocolStore store, SeasonBriefs briefs, CancellationToken stop)
    {
        var found = await store.FindAsync(protocol, stop);
        return found.IsRefused ? found.Refusal.ToResult() : TypedResults.Ok(await briefs.StandingAsync(found.Value.Season, stop));
    }
}
