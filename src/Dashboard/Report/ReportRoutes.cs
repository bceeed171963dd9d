namespace Sequential.Dashboard;

/// <summary>The same report for programs and for browsers, which differ only in how they are refused.</summary>
public static class ReportRoutes
{
    private static readonly QueryParameter<string> Study = QueryParameter.Text("study", "Only this study.");

    public static void MapReport(this IEndpointRouteBuilder api) => Map(api)
        .Produces<string>(contentType: "text/html").ProducesProblem(StatusCodes.Status404NotFound).WithTags("Studies")
        .WithName("getReport").WithSummary("The weekly report of the network or of one study, as one HTML file");

    internal static void MapReportPage(this IEndpointRouteBuilder pages) => Map(pages);

    private static RouteHandlerBuilder Map(IEndpointRouteBuilder routes) =>
        routes.MapGet("/report", AnswerAsync).Requires(Role.Viewer).WithQuery(Study, AsOfQuery.Version, AsOfQuery.Time);

    private static async Task<IResult> AnswerAsync(HttpContext context, ServerReports reports, CancellationToken stop)
    {
        var (asOf, source) = (AsOfQuery.From(context.Request), $"the server at {context.Request.Host} for {context.Caller()}");
        var report = Study.From(context.Request) is { } study ? await reports.OfStudyAsync(study, asOf, source, stop)
            : asOf == default ? await reports.OfNetworkAsync(source, stop)
            : Refusal.Invalid("study", "A report of an earlier version or time is of one study. Name it.");
        if (report.IsRefused)
        {
            return report.Refusal.ToResult();
        }

        context.Response.Headers.ContentSecurityPolicy = $"{WeeklyReport.Policy}; frame-ancestors 'none'";
        context.Response.Headers.ContentDisposition = "inline; filename=sequential-report.html";
        return TypedResults.Text(report.Value, Html.ContentType);
    }
}
