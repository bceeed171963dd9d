namespace Sequential.Surveillance;

/// <summary>
/// Notices withdrawn reports that come back under no id or a new one, as when a job sends its whole file again.
/// </summary>
internal static class Returns
{
    /// <summary>A study keeps only so many of each withdrawal's reports at hand.</summary>
    private const int Remembered = 10;

    public static string[] Sample(IEnumerable<Arrival> withdrawn) =>
        [.. withdrawn.Select(one => KeyOf(one.Source, one.Entry)).Distinct().Take(Remembered)];

    public static void Check(StudyState before, List<CheckedReport> reports, Concerns concerns)
    {
        if (before.Withdrawn.IsEmpty)
        {
            return;
        }

        var sent = reports.ToLookup(report => KeyOf(report.Source, report.Entry));
        if (before.Withdrawn.Find(sample => Array.TrueForAll(sample, sent.Contains)) is [var first, ..])
        {
            concerns.Warn(DataCheck.Withdrawn, sent[first].First().At("", $"This brings back a report that was withdrawn."));
        }
    }

    private static string KeyOf(Source source, Entry entry) => $"{source.Site?.Key}\n{source.Stratum?.Key}\n"
        + FormattableString.Invariant($"{entry.Period} {entry.Counts.Observed} {Exact.Trim(entry.Counts.SampleSize)}");
}
