using System.Diagnostics.Metrics;

namespace Sequential.Grains;

/// <summary>What operators watch. No instrument has a label per study: there may be 100,000 of them.</summary>
public sealed class PlatformMetrics
{
    public const string MeterName = "Sequential";

    private readonly Counter<long> _reports;
    private readonly Counter<long> _signals;
    private readonly Counter<long> _criticalValues;
    private readonly Histogram<double> _commits;

    public PlatformMetrics(IMeterFactory meters, DatabaseWatch database)
    {
        var meter = meters.Create(MeterName);
        _reports = meter.CreateCounter<long>("sequential.reports", "{report}", "Reports received, by outcome.");
        _signals = meter.CreateCounter<long>("sequential.signals", "{signal}", "Signals raised.");
        _criticalValues = meter.CreateCounter<long>("sequential.critical_values", "{value}", "Critical values given, by source.");
        _commits = meter.CreateHistogram<double>(
            "sequential.commit.duration", "s", "Time from a decision until it is durable.",
            advice: new() { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10] });
        meter.CreateObservableGauge(
            "sequential.commits.blocked", () => database.CanCommit ? 0 : 1, description: "1 while this node cannot commit.");
        meter.CreateObservableGauge(
            "sequential.database.unreachable", () => database.IsDown ? 1 : 0, description: "1 while the database is silent.");
        meter.CreateObservableGauge(
            "sequential.database.full", () => database.IsDiskFull ? 1 : 0, description: "1 while the database's disk is full.");

        // Prometheus sees a rise only between two samples, so a counter that first appears at 1 raises no alert.
        Array.ForEach(["accepted", "duplicate", "rejected"], outcome => Reports(outcome, 0));
        Array.ForEach(["solve", "cache"], source => _criticalValues.Add(0, new KeyValuePair<string, object?>("source", source)));
        _signals.Add(0);
    }

    internal void Received(Submitted submitted)
    {
        Reports("accepted", submitted.Receipt.Added + submitted.Receipt.Revised);
        Reports("duplicate", submitted.Receipt.Unchanged);
    }

    internal void Rejected(int reports) => Reports("rejected", reports);

    internal void Signalled() => _signals.Add(1);

    internal void Committed(TimeSpan duration) => _commits.Record(duration.TotalSeconds);

    internal void Solved() => _criticalValues.Add(1, new KeyValuePair<string, object?>("source", "solve"));

    internal void Remembered() => _criticalValues.Add(1, new KeyValuePair<string, object?>("source", "cache"));

    private void Reports(string outcome, int count) => _reports.Add(count, new KeyValuePair<string, object?>("outcome", outcome));
}
