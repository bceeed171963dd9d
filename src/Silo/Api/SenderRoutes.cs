namespace Sequential.Silo;

internal static class SenderRoutes
{
    public static void MapSenders(this IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/senders").Requires(Role.Admin).WithTags("Senders");
        group.MapGet("", (Senders senders) => senders.ListAsync())
            .WithQuery().WithName("listSenders").WithSummary("Every binding of a broker user there has been, oldest first");

        group.MapPost("/bind", (HttpContext context, Senders senders) => context.Request.WithBodyAsync(
                (SenderRequest request) => senders.SetAsync(request, context.Caller()).ToResult()))
            .WithQuery().Accepts<SenderRequest>("application/json").Produces<Sender>()
            .WithName("bindSender").WithSummary("Binds a broker user to sites, on every node within two seconds");

        group.MapPost("/unbind", (HttpContext context, Senders senders) => context.Request.WithBodyAsync(
                (SenderName name) => senders.EndAsync(name.User, context.Caller()).ToResult()))
            .WithQuery().Accepts<SenderName>("application/json").Produces<Sender>().ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("unbindSender").WithSummary("Ends a broker user's binding");
    }
}
