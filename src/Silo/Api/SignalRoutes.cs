namespace Sequential.Silo;

internal static class SignalRoutes
{
    private delegate Task<Page<T>> List<T>(long after, DateTimeOffset? asOf, int pageSize, CancellationToken cancellation);

    public static void MapSignals(this IEndpointRouteBuilder api)
    {
        api.MapList<Signal>("/signals", lists => lists.SignalsAsync).WithName("listSignals").WithSummary("Signals, oldest first");
        api.MapList<Retraction>("/retractions", lists => lists.RetractionsAsync)
            .WithName("listRetractions").WithSummary("Retractions of signals, oldest first");
    }

    private static RouteHandlerBuilder MapList<T>(
        this IEndpointRouteBuilder api, string path, Func<SignalLists, List<T>> list) => api
        .MapGet(path, (HttpRequest request, SignalLists lists, CancellationToken cancellation) =>
            list(lists)(Paging.StartOf(request), AsOfQuery.Time.From(request), Paging.SizeOf(request), cancellation))
        .Requires(Role.Viewer).WithQuery(Paging.After, Paging.Size, AsOfQuery.Time).WithTags("Signals")
        .WithDescription(
            "Every page has a next. An empty page means that there is nothing new yet: ask again later with the same value.");
}
