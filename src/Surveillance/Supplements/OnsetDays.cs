using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Adds up the sites' onsets, and scans those of a signal for a cluster.</summary>
public static class OnsetDays
{
    /// <summary>Null if no site has sent any.</summary>
    internal static OnsetFigures? Of(StudyState state, CancellationToken cancellation)
    {
        // A site that was left out from some period on cannot say which of its onsets came before that.
        var sent = state.Supplement.Onsets.RemoveAll(
            one => Supplement.SiteOf(one.Site) is { } site && state.LeftOut.ContainsKey(site));
        if (sent.IsEmpty)
        {
            return null;
        }

        var days = sent.Min(one => one.EventsByDay!.Count);
        List<long> byDay = [.. Enumerable.Range(0, days).Select(day => sent.Sum(one => one.EventsByDay![day]))];
        var senders = sent.Select(one => Supplement.SiteOf(one.Site)).ToHashSet();
        var missing = state.Counted.Sources.Keys.Select(source => source.Site).OfType<Name>().Distinct()
            .Where(site => !senders.Contains(site) && !senders.Contains(null))
            .OrderBy(site => site.Key, StringComparer.Ordinal);
        var scans = state.Signal?.Direction == Direction.Upper && byDay.Sum() <= TemporalScan.MaxEvents;
        return new(byDay, [.. missing.Select(site => site.Spelling)], scans ? TemporalScan.Of(byDay, cancellation) : null);
    }

    /// <summary>Null if no site has sent its onsets.</summary>
    public static string? OnsetsInWords(this Study study)
    {
        if (study.Onsets is not { } onsets)
        {
            return null;
        }

        var total = onsets.EventsByDay.Sum();
        var isScanned = study.Signal?.Direction == Direction.Upper && total <= TemporalScan.MaxEvents;
        string?[] sentences =
        [
            $"Days 1 to {onsets.EventsByDay.Count} had {Wording.Count(total, "event")}.",
            isScanned ? ScanWording.Briefly(onsets.Cluster) : null,
            onsets.Cluster is { } cluster ? $"{ScanWording.Verdict(cluster)} {ScanWording.Caveat}" : null,
            onsets.MissingSites is [] ? null : $"The onsets of {string.Join(", ", onsets.MissingSites)} are missing.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
