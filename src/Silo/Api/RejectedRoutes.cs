namespace Sequential.Silo;

internal static class RejectedRoutes
{
    public static void MapRejected(this IEndpointRouteBuilder api)
    {
        var rejected = api.MapGroup("/rejected").WithTags("Rejected messages").ProducesProblem(StatusCodes.Status404NotFound);

        rejected.MapGet("", List)
            .Requires(Role.Viewer).WithQuery(Paging.After, Paging.Size).Produces<RejectedPage>()
            .WithName("listRejected").WithSummary("The messages in the rejected queue, oldest first");

        rejected.MapPost("/retry", (HttpContext context, RejectedMessages messages) => context.Request.WithBodyAsync(
                (RejectedChoice choice) => messages.RetryAsync(choice, context.Caller(), context.RequestAborted).ToResult()))
            .Requires(Role.Analyst).WithQuery().Accepts<RejectedChoice>("application/json").Produces<Retried>()
            .WithName("retryRejected").WithSummary("Submits rejected messages again");

        rejected.MapPost("/discard", (HttpContext context, RejectedMessages messages) => context.Request.WithBodyAsync(
                (RejectedChoice choice) => messages.DiscardAsync(choice, context.Caller(), context.RequestAborted).ToResult()))
            .Requires(Role.Admin).WithQuery().Accepts<RejectedChoice>("application/json").Produces<Discard>()
            .WithName("discardRejected").WithSummary("Deletes rejected messages for good");
    }

    private static Task<IResult> List(HttpRequest request, RejectedMessages messages, CancellationToken cancellation) =>
        messages.ListAsync(Paging.StartOf(request), Paging.SizeOf(request), cancellation).ToResult();
}
