using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using Sequential.Contracts;
using Sequential.Grains;

namespace Sequential.Silo;

internal static class StudyReads
{
    public const int DefaultPageSize = 100;

    public static readonly QueryParameter<int?> PageSize =
        QueryParameter.Whole("pageSize", "Items on a page: up to 1,000, and 100 by default.", 1, ReadModel.LargestPage);

    public static readonly QueryParameter<DateTimeOffset?> Time =
        QueryParameter.Time("asOf", "As it stood at this time; UTC unless it says otherwise.");
    public static readonly QueryParameter<int?> Version =
        QueryParameter.Whole("version", "As it stood after this many events.", 1);

    private static readonly QueryParameter<StudyStatus?> Status =
        QueryParameter.Word<StudyStatus>("status", "Only studies with this status.");
    private static readonly QueryParameter<string> Search =
        QueryParameter.Text("q", "Text in the name, title, product or outcome.");
    private static readonly QueryParameter<Name> After = QueryParameter.One(
        "after", "The page before's next.", new OpenApiSchema { Type = JsonSchemaType.String }, Cursor.Parse,
        _ => "Must be the next of an earlier page.");

    public static void MapStudyReads(this IEndpointRouteBuilder api)
    {
        var studies = api.MapGroup("/studies").Requires(Role.Viewer).WithTags("Studies");
        studies.MapGet("", List)
            .WithQuery(Status, Search, Time, PageSize, After).Produces<Page<Study>>()
            .WithName("listStudies").WithSummary("Studies in name order");

        studies.MapGet("/{study}", (string study, HttpRequest request, StudyQueries queries, CancellationToken cancellation) =>
                queries.StudyAsync(study, AsOf(request), cancellation).ToResult())
            .OfOneStudy<Study>("getStudy", "Where a study stands");

        studies.MapGet("/{study}/looks", (string study, HttpRequest request, StudyQueries queries, CancellationToken cancellation) =>
                queries.LooksAsync(study, AsOf(request), cancellation).ToResult())
            .OfOneStudy<List<Look>>("getLooks", "A study's looks, oldest first");

        studies.MapGet("/{study}/events", (string study, HttpRequest request, StudyQueries queries, CancellationToken cancellation) =>
                queries.EventsAsync(study, AsOf(request), cancellation).ToResult())
            .OfOneStudy<List<RecordedEvent>>("getEvents", "A study's log, oldest first");
    }

    public static AsOf AsOf(HttpRequest request) => new(Version.From(request), Time.From(request));

    private static async Task<IResult> List(HttpRequest request, ReadModel now, PastStudies past, CancellationToken cancellation)
    {
        var (status, search, after) = (Status.From(request), Search.From(request), After.From(request));
        var pageSize = PageSize.From(request) ?? DefaultPageSize;
        return Time.From(request) is { } asOf
            ? await past.ListAsync(asOf, status, search, after, pageSize, cancellation).ToResult()
            : TypedResults.Ok(await now.StudiesAsync(status, search, after, pageSize, cancellation));
    }

    private static void OfOneStudy<T>(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithQuery(Version, Time).Produces<T>().ProducesProblem(StatusCodes.Status404NotFound).WithName(name)
            .WithSummary(summary);
}
