namespace Sequential.Dashboard;

internal static class StudyPageRoutes
{
    public static readonly QueryParameter<string> StudyName = QueryParameter.Text("name", "The study.");
    private static readonly QueryParameter<bool?> Verify = QueryParameter.Flag("verify", "Verify the log, however long it is.");

    private static readonly QueryParameter<double[]> Rrs = QueryParameter.Numbers("rr", "Where to give the conditional power.");

    public static void MapStudyPage(this IEndpointRouteBuilder pages)
    {
        QueryParameter[] point = [StudyName, AsOfQuery.Version, AsOfQuery.Time];
        pages.MapGet("/study", ShowAsync).Requires(Role.Viewer)
            .WithQuery(
                [.. point, Verify, Rrs,
                    .. NetworkRoutes.PageNumbers("looks", "sites", "revisions", "reports", "events", "stratum", "site")]);
        pages.MapGet("/study/looks.csv", DownloadAsync).Requires(Role.Viewer).WithQuery(point);

        pages.MapChange("/study/review", (commands, study, visit) =>
            Words.Parse<ReviewStatus>(visit.Typed("status")) is { } status
                ? commands.ReviewAsync(study, new() { Status = status, Note = visit.Typed("note") }, visit.Context.Caller())
                : Task.FromResult<Outcome<Study>>(Refusal.Invalid("status", Words.Fault<ReviewStatus>())));
        pages.MapChange("/study/look", (commands, study, visit) =>
            commands.ForceLookAsync(study, visit.Typed("period") ?? "", visit.Context.Caller()));
        pages.MapChange("/study/close", (commands, study, visit) =>
            commands.CloseAsync(study, visit.Typed("reason"), visit.Context.Caller()));
    }

    private static void MapChange(
        this IEndpointRouteBuilder pages, string path, Func<StudyCommands, string, Visit, Task<Outcome<Study>>> change) => pages
        .MapPost(path, async (Visit visit, IFormCollection form, StudyCommands commands) =>
        {
            var study = visit.Here["name"] ?? "";
            visit = visit with { Form = form, Here = Link.Study(study) };
            return (await change(commands, study, visit)).Refusal is { } refusal
                ? await ShowAsync(visit with { Refusal = refusal })
                : Results.Redirect($"{visit.Here}");
        })
        .Requires(Role.Analyst).WithQuery(StudyName);

    public static async Task<IResult> ShowAsync(Visit visit)
    {
        var (services, stop) = (visit.Context.RequestServices, visit.Context.RequestAborted);
        var (queries, details) = (services.GetRequiredService<StudyQueries>(), services.GetRequiredService<StudyDetailReader>());
        var (request, name) = (visit.Context.Request, visit.Here["name"] ?? "");
        var (asOf, listed) = (AsOfQuery.From(request), await queries.StudyAsync(name, default, stop));
        if (listed.IsRefused)
        {
            return listed.Refusal.ToResult();
        }

        visit = visit with { IsLive = asOf == default, ETag = asOf == default ? $"W/\"{listed.Value.Version}\"" : null };
        if (visit is { IsLive: true, Refusal: null } && request.Headers.IfNoneMatch == visit.ETag)
        {
            return Results.StatusCode(StatusCodes.Status304NotModified);
        }

        return await details.ReadAsync(name, asOf, Verify.From(request) ?? false, Rrs.From(request) ?? [], stop) switch
        {
            { IsRefused: false, Value: var detail } => await visit.PageAsync(
                visit.IsLive ? detail.Study.Name : $"As of version {detail.Study.Version}: {detail.Study.Name}",
                StudyPage.Of(visit, detail),
                visit.Status),
            { Refusal: { Kind: RefusalKind.Unreadable } unreadable } => await (visit with { IsLive = false }).PageAsync(
                listed.Value.Name, StudyPage.Unreadable(visit, listed.Value.Name, unreadable), unreadable.ToDetails().Status),
            { Refusal: var refusal } => refusal.ToResult(),
        };
    }

    private static async Task<IResult> DownloadAsync(HttpRequest request, StudyQueries queries, CancellationToken stop)
    {
        var (name, asOf) = (StudyName.From(request) ?? "", AsOfQuery.From(request));
        var study = await queries.StudyAsync(name, asOf, stop);
        if (study.IsRefused)
        {
            return study.Refusal.ToResult();
        }

        var looks = await queries.LooksAsync(name, new(study.Value.Version), stop);
        return looks.IsRefused
            ? looks.Refusal.ToResult()
            : CsvDownload.Looks(Readings.Fill(study.Value, new() { Looks = looks.Value, WithPValue = false }));
    }
}
