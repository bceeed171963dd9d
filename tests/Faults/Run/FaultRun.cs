using System.Diagnostics;
using System.Text.Json;

namespace Sequential.Faults;

/// <summary>Starts a cluster, breaks it under load, and checks what it kept. The database stays up until disposal.</summary>
internal sealed class FaultRun(Plan plan, TextWriter progress) : IAsyncDisposable
{
    /// <summary>For the last messages to be stored and the last signals to be published.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan EpisodeLimit = TimeSpan.FromMinutes(4);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly RunResult _result = new(plan, [], [], []);
    private string _step = "";

    public Stage Stage { get; } = new();

    public async Task<RunResult> RunAsync(CancellationToken interrupt)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        limit.CancelAfter(plan.TimeLimit);
        Begin("Starting PostgreSQL, RabbitMQ and three silos");
        await Stage.StartAsync(plan, limit.Token);
        var supervising = Stage.Silos.SuperviseAsync(limit.Token);
        try
        {
            await BreakAsync(limit.Token);
            await CheckAsync(limit.Token);
        }
        catch (Exception fault) when (!interrupt.IsCancellationRequested)
        {
            var cause = fault is OperationCanceledException ? "It ran out of time." : fault.ToString();
            _result.Violations.Add(new(Breach.Unfinished, $"{_step}: {cause} {supervising.Exception?.InnerException?.Message}"));
        }
        finally
        {
            await limit.CancelAsync();
            await supervising.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _result.Violations.AddRange(Stage.Journal.Violations);
        _result.Facts.Add(
            $"Silos that ended unasked: {Stage.Silos.UnplannedExits}. The run took {_clock.Elapsed.TotalSeconds:F0} s.");
        return _result;
    }

    public Task SaveLogsAsync(string folder) => Task.WhenAll(Stage.Silos.Started.Select(
        (silo, index) => File.WriteAllTextAsync(Path.Combine(folder, $"silo-{index + 1}.log"), silo.Log)));

    public ValueTask DisposeAsync() => Stage.DisposeAsync();

    private async Task BreakAsync(CancellationToken cancellation)
    {
        var load = new Workload(plan.Seed, Stage.Journal).Generate(plan.Reports);
        Begin($"Registering {Stage.Journal.Studies.Count:N0} studies");
        await Stage.RegisterAsync(Stage.Journal.Studies.Keys, cancellation);
        var random = new Random(plan.Seed);
        foreach (var (fault, share) in plan.Faults.Zip(load.Chunk((load.Count / plan.Faults.Count) + 1)))
        {
            Begin($"{fault}");
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(EpisodeLimit + (TimeSpan.FromMilliseconds(10) * share.Length));

            // The earlier release knows no cycles.
            var season = fault == Fault.Upgrade ? [] : await RegisterSeasonAsync(fault, random, limit.Token);
            var mixed = Season.Interleave([share, season.Select(sent => (sent, Route.Queue))], random);
            _result.Recoveries.Add(await new Episode(Stage, fault, new(mixed), limit.Token).RunAsync());
        }
    }

    private async Task<List<Sent>> RegisterSeasonAsync(Fault fault, Random random, CancellationToken cancellation)
    {
        var messages = new Season(random.Next()).Enter($"season-{fault}".ToLowerInvariant(), Stage.Journal);
        await Stage.RegisterAsync(messages.Select(sent => sent.Study).Distinct(), cancellation);
        return messages;
    }

    private async Task CheckAsync(CancellationToken cancellation)
    {
        Begin("Waiting for the last messages and signals");
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Settling && !(await GatherAsync(cancellation)).IsSettled;)
        {
            await Task.Delay(500, cancellation);
        }

        Begin("Verifying");
        await VerifyAsync();

        // With the silos gone, nothing can change behind the checker's back.
        Begin("Checking");
        await Stage.Silos.KillAllAsync();
        if (await Stage.Mailbox.CountUnreadAsync() is > 0 and var unread)
        {
            _result.Violations.Add(new(Breach.Unfinished, $"{unread:N0} messages were left in the queue."));
        }

        var evidence = await GatherAsync(cancellation);
        var checker = new Checker(evidence, cancellation);
        _result.Violations.AddRange(checker.Check());
        _result.Facts.AddRange(checker.Describe());
    }

    private async Task<Evidence> GatherAsync(CancellationToken cancellation)
    {
        await using var connection = await Stage.Database.OpenConnectionAsync(cancellation);
        await Stage.Mailbox.CollectAsync();
        return await Evidence.ReadAsync(Stage, connection, cancellation);
    }

    /// <summary>The published signals are given as kept heads, as a subscriber would give them.</summary>
    private async Task VerifyAsync()
    {
        using var folder = new TemporaryFolder();
        var (export, signals) = (folder.Combine("export.jsonl"), folder.Combine("signals.jsonl"));
        var server = Stage.Silos.HealthyUrl();
        await File.WriteAllLinesAsync(
            signals, Stage.Mailbox.Signals.Select(signal => JsonSerializer.Serialize(signal, SequentialJson.Options)));
        await ExpectSuccessAsync("export", "--out", export, "--server", server);
        await Task.WhenAll(
            ExpectSuccessAsync(["verify", export, .. Stage.Mailbox.Signals.Count > 0 ? ["--against", signals] : (string[])[]]),
            ExpectSuccessAsync("verify", "--server", server));

        async Task ExpectSuccessAsync(params string[] command)
        {
            if (await ToolProcess.RunAsync(command) is { ExitCode: not 0 } failed)
            {
                Stage.Journal.Violations.Enqueue(new(
                    Breach.Unverified,
                    $"'{string.Join(' ', command)}' exited with {failed.ExitCode}. {failed.Output}{failed.Error}"));
            }
        }
    }

    private void Begin(string step) => progress.WriteLine($"{_clock.Elapsed.TotalSeconds,5:F0} s  {_step = step}");
}
