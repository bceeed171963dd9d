using System.Net;

namespace Sequential.Platform.Tests;

/// <summary>Real server processes. They are slow to start, so one cluster meets each fault in turn.</summary>
[Trait("Pace", "Slow")]
public sealed class ClusterTests : IAsyncLifetime
{
    private const string ToFreeze = "to-freeze";

    private static readonly string[] Studies = [.. Enumerable.Range(0, 300).Select(index => $"s{index}")];
    private static readonly ParallelOptions Senders = new() { MaxDegreeOfParallelism = 16 };

    private readonly List<ServerProcess> _nodes = [];
    private string _database = "";
    private int _week;

    public async Task InitializeAsync() => _database = await Shared.DatabaseAsync();

    public Task DisposeAsync() => Task.WhenAll(_nodes.Select(node => node.DisposeAsync().AsTask()));

    [Fact]
    public async Task A_cluster_shares_its_studies_and_loses_nothing_as_its_nodes_leave_freeze_and_die()
    {
        var started = await Task.WhenAll(StartAsync(), StartAsync(), StartAsync(ToFreeze), StartAsync());
        var (survivor, leaving, frozen, killed) = (started[0], started[1], started[2], started[3]);

        await StudiesSpreadEvenly(survivor);
        await NoRequestFailsWhileOneLeaves(leaving, [survivor, frozen, killed]);
        await AFrozenNodeIsEvictedAndEndsWhenThawed(frozen, survivor);

        await killed.KillAsync();
        await SendWeekAsync(survivor);

        await survivor.KillAsync();
        var successor = await StartAsync();
        await SendWeekAsync(successor);

        var stored = (await successor.Http.AskAsync("studies?pageSize=1000")).As<Page<Study>>().Items;
        Assert.Equal(Studies.Select(_ => (long)_week), stored.Select(study => study.Observed));
        Assert.Equal(
            $"{Studies.Length * _week}",
            await Sql.RunAsync(_database, "select count(*) from sequential.mt_events where type = 'reports-received'"));

        // As after a failover to a standby that missed the last change of membership.
        await Sql.RunAsync(_database, "update sequential.orleans_clusters set version = version - 1");
        Assert.Equal(3, await successor.ExitAsync());
        Assert.Contains("lost a change", successor.Log);
    }

    private async Task StudiesSpreadEvenly(ServerProcess entry)
    {
        await Parallel.ForEachAsync(
            Studies, async (study, _) => (await entry.Http.PutAsync($"studies/{study}", Nodes.Design)).As<Study>());

        // Each holds 75 on average, with a standard deviation of 7.5.
        foreach (var node in _nodes)
        {
            Assert.InRange((await node.MetricsAsync()).Series("orleans_catalog_activations", "\"study\"").Sum(), 35, 120);
            await SendWeekAsync(node);
        }
    }

    /// <summary>The senders act as a load balancer does: they use the leaving node until they see that it is not ready.</summary>
    private async Task NoRequestFailsWhileOneLeaves(ServerProcess leaving, ServerProcess[] staying)
    {
        ServerProcess[] ready = [leaving, .. staying];
        var leave = Task.Run(async () =>
        {
            await leaving.SignalAsync("TERM");
            await Eventually.GetAsync(
                () => leaving.Http.ProbeAsync("/health/ready"), status => status == HttpStatusCode.ServiceUnavailable);
            ready = staying;
            Assert.Equal(HttpStatusCode.OK, await leaving.Http.ProbeAsync("/health/live"));
            return await leaving.ExitAsync();
        });

        do
        {
            _week++;
            await Parallel.ForAsync(0, Studies.Length, Senders, async (index, _) =>
            {
                var nodes = ready;
                var node = nodes[index % nodes.Length];
                Assert.Equal(1, (await node.SubmitAsync(Studies[index], _week)).As<Receipt>().Added);
                Assert.Equal(HttpStatusCode.OK, (await node.Http.AskAsync($"critical-value?limit={5 + (index % 20)}")).Status);
            });
        }
        while (!leave.IsCompleted);

        Assert.Equal(0, await leave);
    }

    private async Task AFrozenNodeIsEvictedAndEndsWhenThawed(ServerProcess frozen, ServerProcess survivor)
    {
        // It freezes in mid-commit, with locks on its studies.
        Task committing;
        await using (await DatabaseLock.StopCommitsAsync(_database))
        {
            var week = _week + 1;
            committing = Task.WhenAll(Studies.Select(study => survivor.SubmitAsync(study, week)));
            await DatabaseLock.SomeoneWaitsAsync(_database, application: ToFreeze);
            await frozen.SignalAsync("STOP");
        }

        // These wait in its socket. By the time it reads them, other silos have taken its studies further.
        var late = Studies.Take(20).Select(study => frozen.SubmitAsync(study, _week + 1)).ToList();
        await SendWeekAsync(survivor);
        await committing;
        await frozen.SignalAsync("CONT");

        Assert.Equal(3, await frozen.ExitAsync());
        Assert.Contains("evicted", frozen.Log);
        await ((Task)Task.WhenAll(late))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        foreach (var answered in late.Where(request => request.IsCompletedSuccessfully))
        {
            var answer = await answered;
            Assert.True(answer.Status == HttpStatusCode.ServiceUnavailable || answer.As<Receipt>().Duplicate);
        }
    }

    private async Task SendWeekAsync(ServerProcess node)
    {
        _week++;
        await Parallel.ForEachAsync(Studies, Senders, async (study, _) => await node.DeliverAsync(study, _week));
    }

    private async Task<ServerProcess> StartAsync(string application = "other")
    {
        var node = await Nodes.StartAsync(
            $"{_database};Application Name={application}", new() { ["SEQUENTIAL_DRAINSECONDS"] = "4" });
        lock (_nodes)
        {
            _nodes.Add(node);
        }

        return node;
    }
}
