namespace Sequential.Platform.Tests;

/// <summary>One real server that reads from a virtual host of its own.</summary>
public sealed class FeedFixture : IAsyncLifetime
{
    public const string Collection = "feed";

    public INode Server { get; private set; } = null!;

    internal Partner Partner { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Partner = await Partner.InNewVirtualHostAsync();
        Server = await LocalNode.StartAsync(await Shared.DatabaseAsync(), $"RabbitMq={Partner.Url}");
        await Partner.ConsumedAsync();
    }

    public Task DisposeAsync() => Server.DisposeAsync().AsTask();
}

[CollectionDefinition(FeedFixture.Collection)]
public sealed class SharedFeed : ICollectionFixture<FeedFixture>;

internal static class FeedServer
{
    public static Task<ServerProcess> StartAsync(
        string database, string broker, int? siloPort = null, Dictionary<string, string>? environment = null) =>
        ServerProcess.StartAsync(
            ["--postgres", database, "--rabbitmq", broker, "--silo-port", $"{siloPort ?? FreePort.Next()}"], environment);

    public static async Task RegisterAsync(
        this INode server, string study, string json = """{"design":{"limit":1000}}""") =>
        (await server.Http.PutAsync($"studies/{study}", json)).As<Study>();

    public static Task<Study> StudyAsync(this INode server, string study, Func<Study, bool> until) =>
        Eventually.GetAsync(async () => (await server.Http.AskAsync($"studies/{study}")).As<Study>(), until);

    public static async Task<List<Look>> LooksAsync(this INode server, string study) =>
        (await server.Http.AskAsync($"studies/{study}/looks")).As<List<Look>>();

    /// <summary>The submissions in a study's log, once there are at least <paramref name="count"/>.</summary>
    public static Task<List<RecordedEvent>> ReceivedAsync(this INode server, string study, int count) =>
        Eventually.GetAsync(
            async () => (await server.Http.AskAsync($"studies/{study}/events")).As<List<RecordedEvent>>()
                .FindAll(recorded => recorded.Type == "reports-received"),
            received => received.Count >= count);
}
