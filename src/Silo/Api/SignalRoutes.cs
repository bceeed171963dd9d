namespace Sequential.Silo;

internal static class SignalRoutes
{
    public static void MapSignals(this IEndpointRouteBuilder api) => api
        .MapGet("/signals", (HttpRequest request, ReadModel readModel, CancellationToken cancellation) =>
            readModel.SignalsAsync(Paging.StartOf(request), AsOfQuery.Time.From(request), Paging.SizeOf(request), cancellation))
        .Requires(Role.Viewer).WithQuery(Paging.After, Paging.Size, AsOfQuery.Time)
        .WithTags("Signals").WithName("listSignals").WithSummary("Signals, oldest first")
        .WithDescription(
            "Every page has a next. An empty page means that there is nothing new yet: ask again later with the same value.");
}
