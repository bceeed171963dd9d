using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Sequential.Grains;

namespace Sequential.Silo;

internal static class SignalRoutes
{
    private static readonly QueryParameter<int?> After = QueryParameter.Whole("after", "The page before's next.", 0);

    public static void MapSignals(this IEndpointRouteBuilder api) => api
        .MapGet("/signals", (HttpRequest request, ReadModel readModel, CancellationToken cancellation) => readModel.SignalsAsync(
            After.From(request) ?? 0, StudyReads.Time.From(request), StudyReads.PageSize.From(request)
                ?? StudyReads.DefaultPageSize, cancellation))
        .Requires(Role.Viewer).WithQuery(After, StudyReads.PageSize, StudyReads.Time)
        .WithTags("Signals").WithName("listSignals").WithSummary("Signals, oldest first")
        .WithDescription(
            "Every page has a next. An empty page means that there is nothing new yet: ask again later with the same value.");
}
