using static System.FormattableString;

namespace Sequential.Files;

/// <summary>What is known of the counts from which a delay is estimated.</summary>
public sealed record DelayOptions
{
    public ImportOptions File { get; init; } = new();

    /// <summary>If the periods are those of doses: the days on which their events happen.</summary>
    public RiskWindow? Window { get; init; }

    /// <summary>Whether the periods are those in which the events began, although the file gives doses.</summary>
    public bool IsByOnset { get; init; }

    /// <summary>Whether each count is only what was new in its extraction.</summary>
    public bool NewReports { get; init; }
}

/// <summary>A delay curve from a file of past extractions, with what the reading of the file leaves to be said.</summary>
public sealed record DelayEstimate(DelayCurve Curve, PassedOver PassedOver, IReadOnlyList<Problem> Skipped)
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public static Outcome<DelayEstimate> Of(Stream stream, DelayOptions options, CancellationToken cancellation)
    {
        if (options.File.Read.Cumulative)
        {
            return Refusal.Invalid("", "The curve needs each period's own counts, not running totals.");
        }

        var read = DelayFile.Read(stream, options.File.Read, options.NewReports, cancellation);
        if (read.IsRefused)
        {
            return read.Refusal;
        }

        var file = read.Value;
        var warnings = WarningsOf(file, options);
        if ((Fault(file, options) ?? (options.File.Strict ? Concerns.Strictly(warnings) : null)) is { } refusal)
        {
            return refusal;
        }

        var counts = new ExtractedCounts(file, options);
        var curve = counts.Fault() ?? NewReportsFault(counts.Series, options)
            ?? DelayCurve.Estimate(counts.Series, options.IsByOnset ? null : options.Window, options.File.Read.Weeks);
        var passedOver = file.PassedOver with { Notes = [.. file.PassedOver.Notes, .. counts.Notes] };
        return curve.Select(found => new DelayEstimate(found, passedOver, file.Problems)
        {
            Warnings = [.. warnings, .. found.Warnings],
        });
    }

    private static bool HasNoWindow(DelayOptions options) => options is { Window: null, IsByOnset: false };

    private static Refusal? Fault(ParsedFile<DelayRow> file, DelayOptions options)
    {
        if (file.Problems.Count > 0 && !options.File.SkipInvalid)
        {
            return Refusal.Invalid(file.Problems);
        }

        if (HasNoWindow(options) && !file.Headers.ContainsKey("expected")
            && file.Rows.Any(row => row.Value is { Doses: not null, PersonTime: null }))
        {
            return Refusal.Invalid("", "These periods are those of doses, whose events happen later. Give --risk-window, "
                + "or --events-by onset if the events are dated by when they began.");
        }

        return null;
    }

    private static IReadOnlyList<Warning> WarningsOf(ParsedFile<DelayRow> file, DelayOptions options) =>
        HasNoWindow(options) && file.Headers.ContainsKey("exposed") && file.Headers.ContainsKey("observed")
            ? [.. file.Warnings, new("delay", "If exposed are doses, give --risk-window. Without it the curve is far too slow.")]
            : file.Warnings;

    /// <summary>A count on record falls now and then, by a little. What is new at each date falls as far as it rose.</summary>
    private static Refusal? NewReportsFault(List<RestatedCount> series, DelayOptions options)
    {
        var changes = series.SelectMany(one => one.Counts.Zip(one.Counts.Skip(1), (then, now) => now.Events - then.Events))
            .ToList();
        var fallen = -changes.Where(change => change < 0).Sum();
        var risen = changes.Where(change => change > 0).Sum();
        var largest = series.Sum(one => one.Counts.DefaultIfEmpty().Max(count => count.Events));
        if (2 * fallen <= risen || 5 * fallen <= largest || options.File.Read.Allow.Contains(DataCheck.RunningTotals))
        {
            return null;
        }

        var fault = Invariant($"The counts fall by {fallen:N0} in all from one extraction to the next, and rise by {risen:N0}. ")
            + "If each is only what was new at its date, give --new-reports.";
        return Refusal.Invalid([Concerns.Overrulable(DataCheck.RunningTotals, new("observed", fault))]);
    }
}
