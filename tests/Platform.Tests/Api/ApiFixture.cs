namespace Sequential.Platform.Tests;

/// <summary>One real server for the tests that only need studies of their own.</summary>
public sealed class ApiFixture : IAsyncLifetime
{
    public const string Collection = "server";

    public INode Server { get; private set; } = null!;

    public string Database { get; private set; } = "";

    public async Task InitializeAsync()
    {
        Database = await Shared.DatabaseAsync();
        Server = await LocalNode.StartAsync(Database);
    }

    public Task DisposeAsync() => Server.DisposeAsync().AsTask();
}

[CollectionDefinition(ApiFixture.Collection)]
public sealed class SharedServer : ICollectionFixture<ApiFixture>;
