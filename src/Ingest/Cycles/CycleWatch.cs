using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Releases the cycles whose deadline has passed, and measures which still wait, for whom and since when.</summary>
/// <remarks>Every node runs one. A study that another node has released by then has nothing left to release.</remarks>
public sealed partial class CycleWatch : BackgroundService
{
    /// <summary>What the log records as the caller.</summary>
    private const string Caller = "deadline";

    /// <summary>A label for each cycle and site is bounded only by this.</summary>
    private const int MostSeries = 200;

    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private readonly StudyCommands _commands;
    private readonly NetworkMembers _members;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private List<Wait> _waits = [];

    public CycleWatch(
        StudyCommands commands, NetworkMembers members, TimeProvider clock, IMeterFactory meters, ILogger<CycleWatch> logger)
    {
        _commands = commands;
        _members = members;
        _clock = clock;
        _logger = logger;
        var meter = meters.Create(PlatformMetrics.MeterName);
        meter.CreateObservableGauge(
            "sequential.cycle.waiting", () => Measure(wait => wait.Studies), "{study}", "Studies whose cycle waits for a site.");
        meter.CreateObservableGauge(
            "sequential.cycle.waiting_since", () => Measure(wait => wait.Since.ToUnixTimeSeconds()), "s",
            "The Unix time at which that cycle's first extraction came.");
    }

    /// <summary>One round. A study that cannot be released now is tried again in the next.</summary>
    internal async Task WatchAsync(CancellationToken cancellation)
    {
        var now = _clock.GetUtcNow();
        List<WaitingCycle> waiting = [];
        foreach (var study in await _members.WaitingAsync(search: null, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            var released = study.Cycle.ReleaseAt <= now ? await _commands.PassDeadlinesAsync(study.Name, now, Caller) : null;
            if ((released?.Value is { } after ? after.WaitingCycle : study.Cycle) is { } cycle)
            {
                waiting.Add(cycle);
            }
        }

        var waits =
            from cycle in waiting
            from site in cycle.Sites
            group cycle.Since by (cycle.End, Site: site) into wait
            orderby wait.Key.End
            select new Wait(wait.Key.End, wait.Key.Site, wait.Count(), wait.Min());
        _waits = [.. waits.Take(MostSeries)];
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, _clock);
        do
        {
            try
            {
                await WatchAsync(stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                // A gauge has no value while it cannot be measured, rather than a stale one.
                _waits = [];
                LogFailed(fault.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private IEnumerable<Measurement<long>> Measure(Func<Wait, long> value) =>
        _waits.Select(wait => new Measurement<long>(value(wait), new("cycle", wait.Cycle.InWords()), new("site", wait.Site)));

    [LoggerMessage(LogLevel.Warning, "The cycles that wait could not be read, and are read again in a minute: {Reason}")]
    private partial void LogFailed(string reason);

    private sealed record Wait(DateOnly Cycle, string Site, int Studies, DateTimeOffset Since);
}
