using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Sequential.Faults;

/// <summary>One fault, under its share of the load, from a healthy cluster to a healthy cluster.</summary>
internal sealed class Episode(Stage stage, Fault fault, Queue<(Sent Sent, Route Route)> load, CancellationToken cancellation)
{
    private const int FreezeTries = 40;

    private static readonly TimeSpan DatabaseOutage = TimeSpan.FromSeconds(5), PastCommandTimeout = TimeSpan.FromSeconds(35);

    /// <summary>Half of the load is let go in this time, two thirds in twice that, and so on: it outlasts any fault.</summary>
    private static readonly TimeSpan HalfOfLoad = TimeSpan.FromSeconds(10);

    private readonly Probes _probes = new(stage, $"probe-{fault}".ToLowerInvariant());
    private string? _note;

    public async Task<Recovery> RunAsync()
    {
        await _probes.RegisterAsync(cancellation);
        var consumer = await _probes.FindConsumerAsync(cancellation);
        var victim = fault is Fault.KillConsumer or Fault.FreezeConsumer
            ? consumer
            : stage.Silos.Healthy.First(silo => silo != consumer);

        // The fault strikes into a burst, once that is under way.
        var (http, queue) = (stage.Traffic.Http, stage.Traffic.Queue);
        var (idleHttp, burst) = (http.Tally, load.Count / 5);
        Release(load.Count - burst);
        for (var waits = 0; waits < 200 && http.Tally.Since(idleHttp).Tries < burst / 20; waits++)
        {
            await Task.Delay(10, cancellation);
        }

        var (httpBefore, queueBefore) = (http.Tally, queue.Tally);
        stage.Silos.TakePeakBytes();
        var striking = StrikeAsync(victim);
        for (var (clock, share) = (Stopwatch.StartNew(), load.Count); !striking.IsCompleted;)
        {
            Release((int)Math.Ceiling(share * (HalfOfLoad / (clock.Elapsed + HalfOfLoad))));
            await Task.WhenAny(striking, Task.Delay(20, CancellationToken.None));
        }

        var times = await striking;
        var (requests, messages) = (http.Tally.Since(httpBefore), queue.Tally.Since(queueBefore));
        var recovery = new Recovery(fault, times.Http, times.Queue, requests, messages, stage.Silos.TakePeakBytes(), _note);
        Release(keep: 0);
        await stage.Traffic.FinishAsync(cancellation);
        return recovery;
    }

    private void Release(int keep)
    {
        while (load.Count > keep)
        {
            var (sent, route) = load.Dequeue();
            stage.Traffic.Send(sent, route);
        }
    }

    private async Task<(TimeSpan Http, TimeSpan Queue)> StrikeAsync(ServerProcess victim)
    {
        switch (fault)
        {
            case Fault.KillSilo or Fault.KillConsumer:
                await stage.Silos.Strike(victim).KillAsync();
                var times = await _probes.TimeWritesAsync(cancellation);
                await stage.Silos.ReplaceAsync();
                return times;
            case Fault.FreezeSilo or Fault.FreezeConsumer:
                return await FreezeAsync(stage.Silos.Strike(victim));
            case Fault.KillAllSilos:
                await stage.Silos.KillAllAsync();
                return await TimeRestartAsync(stage.Silos.ReplaceAsync());
            case Fault.CrashPostgres:
                await stage.Postgres.CrashAsync();
                await ExpectUnavailableAsync(DatabaseOutage);
                return await TimeRestartAsync(stage.Postgres.RestartAsync());
            case Fault.StandbyAway:
                await stage.Standby.StopAsync();
                await ExpectUnavailableAsync(PastCommandTimeout);
                return await TimeRestartAsync(stage.Standby.RestartAsync());
            case Fault.Failover:
                return await FailOverAsync();
            case Fault.FreezePrimary:
                return await FreezePrimaryAsync();
            case Fault.FullDisk:
                await stage.Postgres.Disk.FillAsync();
                await WaitUntilEverySiloShowsAsync("sequential_database_full");
                await ExpectUnavailableAsync(DatabaseOutage);
                return await TimeRestartAsync(stage.Postgres.Disk.MakeRoomAsync());
            case Fault.KillImport:
                return await KillImportAsync(victim);
            case Fault.Upgrade:
                return await UpgradeAsync();
            default:
                await stage.Broker.CrashAsync();
                return await TimeRestartAsync(stage.Broker.RestartAsync());
        }
    }

    private async Task ExpectUnavailableAsync(TimeSpan duration)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < duration;)
        {
            await _probes.ExpectUnavailableAsync(cancellation);
            await Task.Delay(500, cancellation);
        }
    }

    /// <summary>The worst case: for a while before it dies, the primary shows commits that its standby never gets.</summary>
    private async Task<(TimeSpan Http, TimeSpan Queue)> FailOverAsync()
    {
        await stage.Standby.StopAsync();
        for (var refusing = ExpectUnavailableAsync(DatabaseOutage); !refusing.IsCompletedSuccessfully;)
        {
            await stage.Postgres.CancelWaitsForStandbyAsync();
            await await Task.WhenAny(refusing, Task.Delay(100, cancellation));
        }

        await stage.Postgres.CrashAsync();
        await stage.Standby.RestartAsync();
        return await TimeRestartAsync(stage.PromoteStandbyAsync());
    }

    /// <summary>The first host in the silos' list stays silent until they all write again, and one has started afresh.</summary>
    private async Task<(TimeSpan Http, TimeSpan Queue)> FreezePrimaryAsync()
    {
        await stage.Postgres.FreezeAsync();
        await WaitUntilEverySiloShowsAsync("sequential_database_unreachable");
        var times = await TimeRestartAsync(stage.PromoteStandbyAsync());

        await stage.Silos.Strike(stage.Silos.Healthy[0]).StopAsync();
        var starting = Stopwatch.StartNew();
        await stage.Silos.ReplaceAsync();
        _note = $"A new silo then started in {starting.Elapsed.TotalSeconds:F1} s";

        await stage.ReplaceOldPrimaryAsync();
        await _probes.TimeWritesAsync(cancellation);
        return times;
    }

    private async Task<(TimeSpan Http, TimeSpan Queue)> KillImportAsync(ServerProcess victim)
    {
        using var import = new InterruptedImport(stage, cancellation);
        _note = $"Cut off after {await import.KillDuringCorrectionAsync(victim)} studies, repeated and withdrawn";
        var times = await _probes.TimeWritesAsync(cancellation);
        await stage.Silos.ReplaceAsync();
        await import.RepeatAndWithdrawAsync();
        return times;
    }

    /// <summary>Until each has this gauge at 1, and is not ready.</summary>
    private async Task WaitUntilEverySiloShowsAsync(string gauge)
    {
        foreach (var silo in stage.Silos.Healthy)
        {
            var raised = new Regex($@"^{gauge}(\{{.*\}})? 1\b", RegexOptions.Multiline);
            while (!raised.IsMatch(await silo.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative), cancellation)))
            {
                await Task.Delay(200, cancellation);
            }

            using var ready = await silo.Http.GetAsync(new Uri("/health/ready", UriKind.Relative), cancellation);
            stage.Expect(!ready.IsSuccessStatusCode, $"A silo was ready while {gauge} was 1.");
        }
    }

    private async Task<(TimeSpan Http, TimeSpan Queue)> UpgradeAsync()
    {
        List<(TimeSpan Http, TimeSpan Queue)> times = [];
        var released = stage.Silos.Healthy;
        stage.Silos.Tool = null;
        foreach (var silo in released)
        {
            stage.Expect(await stage.Silos.Strike(silo).StopAsync() == 0, "A silo of the earlier release did not stop cleanly.");
            times.Add(await _probes.TimeWritesAsync(cancellation));
            await stage.Silos.ReplaceAsync();

            // The earlier release enforces bindings too, so making one must not wait for the upgrade.
            var bound = await stage.Silos.Healthy.Except(released).First().RunAsync("senders", "bind", "nobody", "--any-site");
            stage.Expect(
                bound.ExitCode == 0,
                $"With {times.Count} of {released.Length} silos upgraded, a binding gave: {bound.Output}{bound.Error}");
        }

        return (times.Max(time => time.Http), times.Max(time => time.Queue));
    }

    private async Task<(TimeSpan Http, TimeSpan Queue)> TimeRestartAsync(Task restart)
    {
        var timing = _probes.TimeWritesAsync(cancellation);
        await restart;
        return await timing;
    }

    private async Task<(TimeSpan Http, TimeSpan Queue)> FreezeAsync(ServerProcess victim)
    {
        var (sinceFrozen, holdsLocks) = await FreezeInTransactionAsync(victim);
        var (http, queue) = await _probes.TimeWritesAsync(cancellation);
        var active = $"from sequential.orleans_silos where status = {(int)SiloStatus.Active}";
        while (await stage.ExistsAsync($"select 1 {active} having count(*) >= {Silos.Count}", cancellation))
        {
            await Task.Delay(200, cancellation);
        }

        await victim.SignalAsync("CONT");
        var exitCode = await victim.ExitAsync().WaitAsync(cancellation);
        stage.Expect(exitCode != 0, "An evicted silo exited with 0.");
        _note = $"{(holdsLocks ? "Frozen in a transaction; exited" : "Exited")} with {exitCode} when thawed";
        await stage.Silos.ReplaceAsync();
        return (sinceFrozen + http, sinceFrozen + queue);
    }

    /// <summary>Tries for the worst moment, when the silo holds locks in the database that the others will need.</summary>
    private async Task<(TimeSpan Since, bool HoldsLocks)> FreezeInTransactionAsync(ServerProcess victim)
    {
        const string Abandoned = """
            select 1 from pg_stat_activity join pg_locks using (pid)
            where relation = 'sequential.mt_streams'::regclass and backend_xid is not null
                and wait_event = 'ClientRead' and state_change < now() - interval '150 ms'
            """;
        for (var tries = 1; ; tries++)
        {
            await victim.SignalAsync("STOP");
            var clock = Stopwatch.StartNew();
            await Task.Delay(250, cancellation);
            var holdsLocks = await stage.ExistsAsync(Abandoned, cancellation);
            if (holdsLocks || tries == FreezeTries)
            {
                return (clock.Elapsed, holdsLocks);
            }

            await victim.SignalAsync("CONT");
            await Task.Delay(5 * (tries % 8), cancellation);
        }
    }
}
