using System.Net;
using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>What an operator's probes and scrapes show while the database fails.</summary>
[Trait("Pace", "Slow")]
public sealed class SeenFailureTests
{
    private static readonly List<string> Gauges = ["commits_blocked", "database_full", "database_unreachable"];

    [SmallDiskFact]
    public async Task A_full_disk_shows_in_health_and_metrics_until_there_is_room()
    {
        await using var postgres = await PrivatePostgres.StartAsync(onSmallDisk: true);
        await using var node = await Nodes.StartAsync(await postgres.CreateDatabaseAsync());
        await node.RegisterAsync("s");
        await node.DeliverAsync("s", 1);

        await postgres.Disk.FillAsync();

        await Eventually.TrueAsync(async () => await node.Http.ProbeAsync("/health/ready") == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(["commits_blocked", "database_full"], Raised(await node.MetricsAsync()));
        (await node.SubmitAsync("s", 2)).Is(HttpStatusCode.ServiceUnavailable, "disk is full");
        Assert.Equal(1, (await node.Http.AskAsync("studies/s")).As<Study>().Observed);

        await postgres.Disk.MakeRoomAsync();

        Assert.Equal(1, (await node.DeliverAsync("s", 2)).Added);
        Assert.Empty(Raised(await node.MetricsAsync()));
        Assert.Equal(HttpStatusCode.OK, await node.Http.ProbeAsync("/health/ready"));
    }

    /// <summary>The node would wait ten seconds for its keys, which is as long as Prometheus waits for the node.</summary>
    [Fact]
    public async Task A_scrape_with_a_key_is_answered_while_the_database_is_frozen()
    {
        await using var postgres = await PrivatePostgres.StartAsync();
        await using var node = await Nodes.StartAsync(await postgres.CreateDatabaseAsync());
        using var admin = Clients.Of(node.Url, await node.Http.CreateKeyAsync("admin", "admin"));
        using var prometheus = Clients.Of(node.Url, await admin.CreateKeyAsync("prometheus", "viewer"));
        prometheus.Timeout = TimeSpan.FromSeconds(9);
        Assert.Empty(await ScrapeAsync());

        await postgres.FreezeAsync();

        await Eventually.TrueAsync(async () => await node.Http.ProbeAsync("/health/ready") == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(["commits_blocked", "database_unreachable"], await ScrapeAsync());

        async Task<List<string>> ScrapeAsync() => Raised(await prometheus.GetStringAsync(new Uri("/metrics", UriKind.Relative)));
    }

    [Fact]
    public async Task A_database_that_forbids_temporary_files_is_not_taken_for_full()
    {
        await using var database = new Database($"{await Shared.DatabaseAsync()};Options=-c temp_file_limit=0");

        Assert.False(database.Host.IsDiskFull());
    }

    /// <summary>The advice on poolers rests on this number.</summary>
    [Fact]
    public async Task A_busy_node_opens_at_most_five_connections_beyond_its_pool()
    {
        var database = await Shared.DatabaseAsync();
        var counted = new NpgsqlConnectionStringBuilder(database) { ApplicationName = "counted", MaxPoolSize = 6 };
        await using var node = await LocalNode.StartAsync(counted.ConnectionString);

        await Task.WhenAll(Enumerable.Range(0, 60).Select(async number =>
        {
            await node.RegisterAsync($"s{number}");
            await node.DeliverAsync($"s{number}", 1);
            (await node.Http.AskAsync($"studies/s{number}/figures")).As<Study>();
        }));

        var open = await Sql.RunAsync(database, "select count(*) from pg_stat_activity where application_name = 'counted'");
        Assert.InRange(int.Parse(open!, null), 6, 6 + 5);
    }

    private static List<string> Raised(string metrics) =>
        Gauges.FindAll(gauge => metrics.Series($"sequential_{gauge}").Single() == 1);
}
