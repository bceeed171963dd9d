namespace Sequential.Platform.Tests;

/// <summary>The stored fixture, restored into an embedded server, and moved from there to a server on PostgreSQL.</summary>
public sealed class AuditFixture : IAsyncLifetime, IDisposable
{
    public const string Collection = "audit";

    public static string Export { get; } = Path.Combine(AppContext.BaseDirectory, "fixtures", "export-v1.jsonl");

    public TemporaryFolder Files { get; } = new();

    /// <summary>No test changes the fixture's own studies here.</summary>
    public ServerProcess Embedded { get; private set; } = null!;

    /// <summary>The server that the data moved to.</summary>
    public ApiFixture Moved { get; } = new();

    /// <summary>The export of <see cref="Embedded"/> that was moved.</summary>
    public string Move => Files.Combine("move.jsonl");

    public async Task InitializeAsync()
    {
        var second = Moved.InitializeAsync();
        Embedded = await ServerProcess.StartAsync(["--data", Files.Combine("data")]);
        (await Embedded.RunAsync("restore", Export)).Succeeded();

        // Large enough that a restore writes it in several batches.
        await Embedded.Http.PutAsync("studies/long", """{"design":{"limit":5000}}""");
        var reports = Enumerable.Range(1, 2_500).Select(period => $$"""{"period":{{period}},"observed":1,"expected":1}""");
        (await Embedded.Http.PostAsync("studies/long/reports", $$"""{"id":"all","reports":[{{string.Join(',', reports)}}]}"""))
            .As<Receipt>();

        (await Embedded.RunAsync("export", "--out", Move)).Succeeded();
        await second;
        (await Moved.Server.RunAsync("restore", Move)).Succeeded();
    }

    public async Task DisposeAsync()
    {
        await Moved.DisposeAsync();
        await Embedded.StopAsync();
        await Embedded.DisposeAsync();
    }

    public void Dispose() => Files.Dispose();
}

[CollectionDefinition(AuditFixture.Collection)]
public sealed class AuditServers : ICollectionFixture<AuditFixture>;
