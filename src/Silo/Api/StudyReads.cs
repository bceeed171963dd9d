using Microsoft.OpenApi;

namespace Sequential.Silo;

internal static class StudyReads
{
    private static readonly QueryParameter<StudyStatus?> Status =
        QueryParameter.Word<StudyStatus>("status", "Only studies with this status.");
    private static readonly QueryParameter<string> Search =
        QueryParameter.Text("q", "Text in the name, title, product or outcome.");
    private static readonly QueryParameter<Name> After = QueryParameter.One(
        "after", Paging.AfterMeaning, new OpenApiSchema { Type = JsonSchemaType.String }, Cursor.Parse,
        _ => "Must be the next of an earlier page.");

    private static readonly QueryParameter<double[]> Rrs =
        QueryParameter.Numbers("rr", "The relative risks, besides its estimate, at which to give the conditional power.");

    private delegate Task<Outcome<T>> Read<T>(string study, AsOf asOf, CancellationToken cancellation)
        where T : class;

    public static void MapStudyReads(this IEndpointRouteBuilder api)
    {
        var studies = api.MapGroup("/studies").Requires(Role.Viewer).WithTags("Studies");
        studies.MapGet("", List)
            .WithQuery(Status, Search, AsOfQuery.Time, Paging.Size, After).Produces<Page<Study>>()
            .WithName("listStudies").WithSummary("Studies in name order");
        var reader = api.ServiceProvider.GetRequiredService<StudyReader>();
        var queries = api.ServiceProvider.GetRequiredService<StudyQueries>();
        studies.MapRead<Study>("", "getStudy", "Where a study stands", reader.StudyAsync);
        studies.MapGet("/{study}/figures", (string study, HttpRequest request, CancellationToken cancellation) =>
                reader.FiguresAsync(study, AsOfQuery.From(request), Rrs.From(request) ?? [], cancellation).ToResult())
            .WithQuery(Rrs, AsOfQuery.Version, AsOfQuery.Time).Produces<Study>().ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("getFigures").WithSummary("The study with its figures by stratum and site, and its conditional power");
        studies.MapRead<List<Look>>("/looks", "getLooks", "A study's looks, oldest first", queries.LooksAsync);
        studies.MapRead<List<RecordedEvent>>("/events", "getEvents", "A study's log, oldest first", queries.EventsAsync);
    }

    private static async Task<IResult> List(
        HttpRequest request, StudyLists now, PastStudies past, StudyReader reader, CancellationToken cancellation)
    {
        var status = Status.From(request);
        var search = Search.From(request);
        var after = After.From(request);
        var pageSize = Paging.SizeOf(request);
        var listed = AsOfQuery.Time.From(request) is { } asOf
            ? await past.ListAsync(asOf, status, search, after, pageSize, cancellation)
            : await now.StudiesAsync(status, search, after, pageSize, cancellation);
        if (listed.IsRefused)
        {
            return listed.Refusal.ToResult();
        }

        var filled = await reader.FillAsync(listed.Value.Items, cancellation);
        return filled.Select(studies => listed.Value with { Items = studies }).ToResult();
    }

    private static void MapRead<T>(
        this RouteGroupBuilder studies, string below, string name, string summary, Read<T> read)
        where T : class => studies
        .MapGet("/{study}" + below, (string study, HttpRequest request, CancellationToken cancellation) =>
            read(study, AsOfQuery.From(request), cancellation).ToResult())
        .WithQuery(AsOfQuery.Version, AsOfQuery.Time).Produces<T>().ProducesProblem(StatusCodes.Status404NotFound)
        .WithName(name).WithSummary(summary);
}
