using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Sequential.Ingest;

/// <summary>The feeds' backlogs. A gauge has no value while it cannot be measured, rather than a stale one.</summary>
internal sealed class FeedMetrics
{
    private readonly ConcurrentDictionary<string, long> _depths = new();
    private readonly ConcurrentDictionary<string, long> _unpublished = new();
    private readonly Counter<long> _rejected;
    private Measurement<long>[] _parked = [];

    public FeedMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(PlatformMetrics.MeterName);
        _rejected =
            meter.CreateCounter<long>("sequential.queue.rejections", "{message}", "Messages moved to the rejected queue.");
        meter.CreateObservableGauge(
            "sequential.queue.depth", () => Labelled("queue", _depths), "{message}", "Messages that wait, by queue.");
        meter.CreateObservableGauge(
            "sequential.queue.parked", () => _parked, "{message}", "Messages that wait in the database for their study.");
        meter.CreateObservableGauge(
            "sequential.signals.unpublished", () => Labelled("channel", _unpublished), "{signal}", "Signals not yet delivered.");
    }

    public void Rejected() => _rejected.Add(1);

    public void Depths(long reports, long rejected)
    {
        _depths[Topology.Reports] = reports;
        _depths[Topology.Rejected] = rejected;
    }

    public void Parked(long? messages) => _parked = messages is { } known ? [new(known)] : [];

    public void Disconnected() => _depths.Clear();

    public void Unpublished(string channel, long? signals)
    {
        if (signals is { } known)
        {
            _unpublished[channel] = known;
        }
        else
        {
            _unpublished.TryRemove(channel, out _);
        }
    }

    private static IEnumerable<Measurement<long>> Labelled(string label, ConcurrentDictionary<string, long> values) =>
        values.Select(value => new Measurement<long>(value.Value, new KeyValuePair<string, object?>(label, value.Key)));
}
