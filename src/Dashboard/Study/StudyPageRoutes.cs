using Microsoft.OpenApi;

namespace Sequential.Dashboard;

internal static class StudyPageRoutes
{
    public static readonly FormField RrField = new("rr", "Its chance of a signal at another RR");
    public static readonly FormField VersionField = new("version", "As of version");

    public static readonly FormField TimeField =
        new("asOf", "As of a time (UTC)") { Help = "For example, 2024-02-15 09:30, or a time from the trail." };

    public static readonly QueryParameter<DateTimeOffset?> Time = QueryParameter.One(
        TimeField.Name, "As it stood at this time.", new() { Type = JsonSchemaType.String }, Display.ParseTime,
        _ => "Write it like 2024-02-15 or 2024-02-15 09:30.");

    private static readonly QueryParameter<string> StudyName = QueryParameter.Text("name", "The study.");
    private static readonly QueryParameter<bool?> Verify = QueryParameter.Flag("verify", "Verify the log, however long it is.");
    private static readonly QueryParameter<double[]> Rrs = QueryParameter.Numbers("rr", "Where to give the conditional power.");
    private static readonly FormField[] Fields = [RrField, VersionField, TimeField];

    private static readonly QueryParameter[] Query =
    [
        StudyName, AsOfQuery.Version, Time, Verify, Rrs,
        .. NetworkRoutes.PageNumbers("looks", "sites", "revisions", "reports", "events", "stratum", "site", "rates"),
    ];

    public static void MapStudyPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/study", ShowAsync).Requires(Role.Viewer);
        pages.MapGet("/study/looks.csv", DownloadAsync).Requires(Role.Viewer)
            .WithQuery(StudyName, AsOfQuery.Version, AsOfQuery.Time);
        pages.MapForm(new ReviewForm());
        pages.MapForm(new ChartReviewForm());
        pages.MapForm(new ForcedLookForm());
        pages.MapForm(new ClosingForm());
        pages.MapForm(new WithdrawalForm());
        pages.MapForm(new AmendmentForm());
    }

    /// <summary>The study that a page shows, or that its form was sent for.</summary>
    public static string Study(this PageRequest request) => request.Typed(StudyName.Name) ?? "";

    public static async Task<IResult> ShowAsync(PageRequest request)
    {
        var http = request.Context.Request;
        var stop = request.Context.RequestAborted;
        var listed = await request.Service<StudyQueries>().StudyAsync(request.Study(), default, stop);
        if (listed.IsRefused)
        {
            return listed.Refusal.ToResult();
        }

        request = request.Checked(Query, Fields);
        var asOf = new AsOf(AsOfQuery.Version.From(http), Time.From(http));

        // A signal is judged within its family, whose other studies change too.
        var assessment = asOf == default && listed.Value.Signal is not null
            ? (await request.Service<Discoveries>().LatestAsync(stop)).Assessment
            : null;
        var inFamily = assessment?.Find(listed.Value.Name);
        var flags = await request.Service<QualityReader>().OfAsync(listed.Value, stop);
        var etag = FormattableString.Invariant(
            $"W/\"{listed.Value.Version}-{inFamily?.CalibratedPValue}-{inFamily?.QValue}-{flags.Count}\"");
        if (asOf == default && request.Errors is null && http.Headers.IfNoneMatch == etag)
        {
            return Results.StatusCode(StatusCodes.Status304NotModified);
        }

        var reader = request.Service<StudyDetailReader>();
        var name = listed.Value.Name;
        var detail = await reader.ReadAsync(name, asOf, Verify.From(http) ?? false, Rrs.From(http) ?? [], stop);
        if (detail.Refusal is { } wrong && wrong.Problems.All(problem => Fields.Any(field => field.Has(problem))))
        {
            request = request.Without(wrong, Fields);
            asOf = default;
            detail = await reader.ReadAsync(name, asOf, verify: false, [], stop);
        }

        if (detail.Refusal is { Kind: RefusalKind.Unreadable } unreadable)
        {
            return await request.PageAsync(name, StudyPage.Unreadable(request, name, unreadable), unreadable.ToDetails().Status);
        }

        if (detail.IsRefused)
        {
            return detail.Refusal.ToResult();
        }

        if (asOf != default)
        {
            return await request.PageAsync(
                $"As of version {detail.Value.Study.Version}: {name}", StudyPage.Of(
                    request, detail.Value, flags: [], season: null));
        }

        request = request with { IsLive = true, ETag = etag };
        var protocol =
            name.Split('/') is [var first, _, ..] ? await request.Service<ProtocolStore>().FindAsync(first, stop) : null;
        var season = protocol?.Value?.Season.Find(name) is null ? null : protocol.Value.Name;
        var study = assessment?.WithFamilyFigures(detail.Value.Study) ?? detail.Value.Study;
        return await request.PageAsync(name, StudyPage.Of(request, detail.Value with { Study = study }, flags, season));
    }

    private static async Task<IResult> DownloadAsync(HttpRequest http, StudyQueries queries, CancellationToken stop)
    {
        var name = StudyName.From(http) ?? "";
        var study = await queries.StudyAsync(name, AsOfQuery.From(http), stop);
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
