namespace Sequential.Silo;

internal static class KeyRoutes
{
    public static void MapKeys(this IEndpointRouteBuilder api)
    {
        var keys = api.MapGroup("/keys").Requires(Role.Admin).WithTags("Keys");
        keys.MapGet("", (KeyStore store) => store.ListAsync())
            .WithQuery().WithName("listKeys").WithSummary("Every API key there has been, oldest first");

        keys.MapPost("", Create)
            .WithQuery().Accepts<KeyRequest>("application/json")
            .Produces<ApiKey>(StatusCodes.Status201Created).ProducesProblem(StatusCodes.Status409Conflict)
            .WithName("createKey").WithSummary("Makes an API key, which only this answer shows");

        keys.MapPost("/{name}/revoke", (string name, HttpContext context, KeyStore store, KeyCache cache) =>
                store.RevokeAsync(name, context.Caller()).ThenExpire(cache).ToResult())
            .WithQuery().Produces<ApiKey>().ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("revokeKey").WithSummary("Ends a key and its sessions, on every node within two seconds");
    }

    private static Task<IResult> Create(HttpContext context, KeyStore store, KeyCache cache) =>
        context.Request.WithBodyAsync(async (KeyRequest request) =>
        {
            var created = await store.CreateAsync(request, context.Caller()).ThenExpire(cache);
            return created.IsRefused ? created.Refusal.ToResult() : TypedResults.Created((string?)null, created.Value);
        });

    private static async Task<Outcome<ApiKey>> ThenExpire(this Task<Outcome<ApiKey>> change, KeyCache cache)
    {
        var outcome = await change;
        cache.Expire();
        return outcome;
    }
}
