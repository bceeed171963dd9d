namespace Sequential.Platform.Tests;

/// <summary>The whole server, in this process so that its routes can be listed, with an admin key and OIDC.</summary>
public sealed class GuardedServer : IAsyncLifetime
{
    public const string Collection = "guarded server";

    internal Server Server { get; private set; } = null!;

    public LocalIssuer Issuer { get; private set; } = null!;

    public HttpClient Admin => Client(Clients.AdminKey);

    public HttpClient Client(string? key = null) => Clients.Of(Server.Urls.Single(), key);

    public async Task InitializeAsync()
    {
        Issuer = await LocalIssuer.StartAsync();
        Server = await Nodes.StartInProcessAsync(await Shared.DatabaseAsync(), new()
        {
            ["AdminKey"] = Clients.AdminKey + "\n",
            ["Oidc:Authority"] = Issuer.Url,
            ["Oidc:Audience"] = LocalIssuer.Audience,
        });
    }

    public async Task DisposeAsync()
    {
        await Server.DisposeAsync();
        await Issuer.DisposeAsync();
    }
}

[CollectionDefinition(GuardedServer.Collection)]
public sealed class SharedGuardedServer : ICollectionFixture<GuardedServer>;
