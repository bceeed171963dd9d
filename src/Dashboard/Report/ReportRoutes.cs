namespace Sequential.Dashboard;

/// <summary>The same report as a file, for programs and for browsers, and as a page from which to save or print it.</summary>
public static class ReportRoutes
{
    internal const string PagePath = "/report/view";

    private const string FilePath = "/report";

    private static readonly QueryParameter<string> Study = QueryParameter.Text("study", "Only this study.");

    public static void MapReport(this IEndpointRouteBuilder api) => Map(api, FilePath, SendFileAsync)
        .Produces<string>(contentType: "text/html").ProducesProblem(StatusCodes.Status404NotFound).WithTags("Studies")
        .WithName("getReport").WithSummary("The weekly report of the network or of one study, as one HTML file");

    internal static void MapReportPage(this IEndpointRouteBuilder pages)
    {
        Map(pages, FilePath, SendFileAsync);
        Map(pages, PagePath, ShowAsync);
    }

    private static RouteHandlerBuilder Map(IEndpointRouteBuilder routes, string path, Delegate answer) =>
        routes.MapGet(path, answer).Requires(Role.Viewer).WithQuery(Study, AsOfQuery.Version, AsOfQuery.Time);

    private static async Task<IResult> SendFileAsync(HttpContext context, ServerReports reports, CancellationToken stop)
    {
        var report = await ReadAsync(context, reports, stop);
        if (report.IsRefused)
        {
            return report.Refusal.ToResult();
        }

        context.Response.Headers.ContentSecurityPolicy = $"{WeeklyReport.Policy}; frame-ancestors 'none'";
        context.Response.Headers.ContentDisposition = "inline; filename=sequential-report.html";
        return TypedResults.Text(await report.Value.ToFileAsync(), Html.ContentType);
    }

    private static async Task<IResult> ShowAsync(PageRequest request, ServerReports reports, CancellationToken stop)
    {
        var report = await ReadAsync(request.Context, reports, stop);
        return report.IsRefused
            ? report.Refusal.ToResult()
            : await request.PageAsync(report.Value.Title, ReportView.Page(report.Value, request.Here with { Path = FilePath }));
    }

    private static async Task<Outcome<ReportContent>> ReadAsync(
        HttpContext context, ServerReports reports, CancellationToken stop)
    {
        var asOf = AsOfQuery.From(context.Request);
        var source = $"the server at {context.Request.Host} for {context.Caller()}";
        if (Study.From(context.Request) is { } study)
        {
            return await reports.OfStudyAsync(study, asOf, source, stop);
        }

        return asOf == default
            ? await reports.OfNetworkAsync(source, stop)
            : Refusal.Invalid("study", "A report of an earlier version or time is of one study. Name it.");
    }
}
