namespace Sequential.Silo;

internal static class DiscoveryRoutes
{
    public static void MapDiscoveries(this IEndpointRouteBuilder api) => api
        .MapGet("/discoveries", (HttpRequest request, Discoveries discoveries, CancellationToken cancellation) =>
            discoveries.ReadAsync(ReadingQuery.From(request), AsOfQuery.Time.From(request), cancellation).ToResult())
        .Requires(Role.Viewer).WithQuery([.. ReadingQuery.All, AsOfQuery.Time])
        .Produces<DiscoveryList>().ProducesProblem(StatusCodes.Status404NotFound)
        .WithTags("Signals").WithName("listDiscoveries").WithSummary("Each family's studies, ranked by their q-values");
}
