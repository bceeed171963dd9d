using System.Net;
using Npgsql;
using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

/// <summary>Each test has a primary with a synchronous standby.</summary>
[Trait("Pace", "Slow")]
public sealed class FailoverTests : IAsyncLifetime
{
    private PrivatePostgres _primary = null!, _standby = null!;
    private string _database = "";

    private string OnStandby => new NpgsqlConnectionStringBuilder(_database) { Port = _standby.Port }.ConnectionString;

    public async Task InitializeAsync()
    {
        _primary = await PrivatePostgres.StartAsync();
        _database = await _primary.CreateDatabaseAsync();
        await using (var database = new Database(_database))
        {
            await Migrations.ApplyAsync(database, default);
        }

        _standby = await _primary.AddStandbyAsync();
    }

    public async Task DisposeAsync()
    {
        await _standby.DisposeAsync();
        await _primary.DisposeAsync();
    }

    /// <summary>The grains are called directly, since the node's own watch would soon refuse every write before them.</summary>
    [Fact]
    public async Task No_answer_rests_on_a_commit_that_the_standby_lacks()
    {
        var (signalling, call) = (Week("s", 2, 30, "w2"), new Call("test", Guid.NewGuid()));
        await using var writer = await StartAsync(_database);
        await using var other = await StartAsync(_database);
        var solution = (await writer.Get<CriticalValues>().SolveAsync(new(50), default)).Value!;
        var keys = new KeyStore(writer.Get<Database>(), TimeProvider.System);
        await writer.RegisterAsync("s");
        await writer.SubmitAsync(Week("s", 1, 1, "w1"));
        await keys.CreateAsync(new("old", [Role.Admin]), "test");
        await _standby.StopAsync();

        await RefusedAsync(Grain(writer).Submit(signalling, call));
        Assert.Equal(StudyStatus.Signal, (await other.StudyAsync("s")).Status);
        foreach (var node in new[] { writer, other })
        {
            await RefusedAsync(Grain(node).Submit(signalling, call with { Id = Guid.NewGuid() }));
            await RefusedAsync(Grain(node).Submit(signalling with { Id = null }, call with { Id = Guid.NewGuid() }));
            await RefusedAsync(Grain(node).Submit(signalling, call with { MayHaveRun = true }));
            await RefusedAsync(Grain(node, "new").Register("new", new() { Design = solution.Design }, solution, NewCall()));
            await FailsAsync(node.Get<SignalLists>().SignalsAsync(0, null, 10, default));
            await FailsAsync(keys.RevokeAsync("old", "test"));
        }

        await _primary.CrashAsync();
        await _standby.RestartAsync();
        await _standby.PromoteAsync();
        await using var promoted = await StartAsync(OnStandby);
        Assert.Equal(1, (await promoted.StudyAsync("s")).Observed);
        Assert.Equal(new Receipt { Added = 1, Status = StudyStatus.Signal, Version = 5 }, await promoted.SubmitAsync(signalling));

        static Call NewCall() => new("test", Guid.NewGuid());

        static IStudyGrain Grain(TestPlatform node, string key = "s") => node.Get<IGrainFactory>().GetGrain<IStudyGrain>(key);

        async Task RefusedAsync<T>(Task<Outcome<T>> answer)
            where T : class => Assert.Equal(RefusalKind.Unavailable, (await TimedOutAsync(answer)).Refusal?.Kind);

        async Task FailsAsync<T>(Task<T> answer) =>
            Assert.True(Database.IsUnavailable(await Record.ExceptionAsync(() => TimedOutAsync(answer))));
    }

    [Fact]
    public async Task Without_its_standby_a_node_says_that_it_cannot_commit_keeps_its_messages_and_still_reads()
    {
        var partner = await Partner.InNewVirtualHostAsync();
        await using var node = await FeedServer.StartAsync(_database, partner.Url);
        await partner.ConsumedAsync();
        await node.RegisterAsync("s");
        await _standby.StopAsync();

        await partner.PublishAsync(Partner.Week("s", 1));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await node.SubmitAsync("s", 2)).Status);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await node.Http.ProbeAsync("/health/ready"));
        Assert.Equal(1, (await node.MetricsAsync()).Series("sequential_commits_blocked").Single());
        await Eventually.TrueAsync(() => node.Log.Contains("cannot commit durably", StringComparison.Ordinal));
        await _primary.CancelWaitsForStandbyAsync();
        await node.StudyAsync("s", study => study.Version > 1);

        await _standby.RestartAsync();
        await node.DeliverAsync("s", 2);
        await node.StudyAsync("s", study => study.Observed == 2);
        Assert.Equal(0, (await node.MetricsAsync()).Series("sequential_commits_blocked").Single());
        Assert.Equal(0u, await partner.DepthAsync(Partner.Rejected));
    }

    [Fact]
    public async Task A_node_whose_address_led_to_the_standby_keeps_no_connection_there_in_any_pool()
    {
        using var address = new Proxy(_primary.Port);
        await using var node = await LocalNode.StartAsync(address.To(_database));
        await node.RegisterAsync("s");

        address.PointAt(_standby.Port, breakOld: true);
        await Eventually.TrueAsync(() => node.Log.Contains("read-only", StringComparison.Ordinal));

        // Any pool may be the first to log that, before the node's watch has looked.
        await Eventually.TrueAsync(async () => await node.Http.ProbeAsync("/health/ready") == HttpStatusCode.ServiceUnavailable);
        foreach (var pool in new[] { node.Get<Database>().Connections, node.Get<Database>().Membership })
        {
            Assert.True(Database.IsUnavailable(await Record.ExceptionAsync(() => pool.OpenConnectionAsync().AsTask())));
        }

        address.PointAt(_primary.Port, breakOld: false);
        await Eventually.TrueAsync(async () => await node.Http.ProbeAsync("/health/ready") == HttpStatusCode.OK);
        var back = await Sql.RunAsync(_database, "select now()::text");
        var answers = await Task.WhenAll(Enumerable.Range(1, 30).Select(week => node.SubmitAsync("s", week)));

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer.Status));
        Assert.Null(await Sql.RunAsync(OnStandby, "select pid from pg_stat_activity where application_name = 'sequential'"));
        await Eventually.TrueAsync(
            async () =>
                await Sql.RunAsync(_database, $"select 1 from sequential.orleans_silos where alive_at > '{back}'") == "1");

        // Of several hosts, the one that can be written is taken.
        await using var several = new Database($"{_database};Host=127.0.0.1:{_standby.Port},127.0.0.1:{_primary.Port}", "");
        Assert.Null(several.Host.TryCommit());
    }

    [Fact]
    public async Task After_a_silent_first_host_is_replaced_nothing_asks_it_again_and_a_new_node_starts()
    {
        using var first = new Proxy(_primary.Port);
        var hosts = $"{_database};Host=127.0.0.1:{first.Port},127.0.0.1:{_standby.Port}";
        await using var node = await LocalNode.StartAsync(hosts);
        await node.RegisterAsync("s");
        await node.DeliverAsync("s", 1);

        await _primary.FreezeAsync();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await node.SubmitAsync("s", 2)).Status);
        await _standby.PromoteAsync();
        await node.DeliverAsync("s", 2);
        await using var added = await LocalNode.StartAsync(hosts);

        // What timed out on the first host still sends it a request to cancel, which is no new session.
        var sessions = 0;
        first.Edit = sent => sessions += sent.Span.IndexOf("application_name"u8) >= 0 ? 1 : 0;
        foreach (var week in Enumerable.Range(3, 6))
        {
            Assert.Equal(1, (await node.SubmitAsync("s", week)).As<Receipt>().Added);
            Assert.Equal(week, (await added.Http.AskAsync("studies/s")).As<Study>().Observed);
            await Task.Delay(500);
        }

        Assert.Equal(0, sessions);
        Assert.Equal("2", await Sql.RunAsync(OnStandby, "select count(*) from sequential.orleans_silos where status = 3"));
    }

    [Fact]
    public async Task A_commit_that_waits_for_a_silent_host_is_given_up_at_the_failover()
    {
        await using var database = new Database($"{_database};Host=127.0.0.1:{_primary.Port},127.0.0.1:{_standby.Port}", "");
        await CommitAsync();
        await _primary.FreezeAsync();
        var stuck = CommitAsync();
        Assert.False(database.MoveToAnotherPrimary());

        await _standby.PromoteAsync();
        await Eventually.TrueAsync(database.MoveToAnotherPrimary);

        Assert.Contains("Another host", (await Assert.ThrowsAsync<NpgsqlException>(() => stuck)).Message);
        Assert.Equal([_standby.Port], await CommitAsync());

        Task<List<int>> CommitAsync() => database.DurablyAsync("select inet_server_port()", [], row => row.GetInt32(0));
    }

    private async Task<T> TimedOutAsync<T>(Task<T> answer)
    {
        while (await Task.WhenAny(answer, Task.Delay(100)) != answer)
        {
            await _primary.CancelWaitsForStandbyAsync();
        }

        return await answer;
    }
}
