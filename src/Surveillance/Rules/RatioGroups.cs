namespace Sequential.Surveillance;

/// <summary>Binomial counts of one site, stratum and period with different ratios are one report.</summary>
/// <remarks>If the ratio told reports apart, correcting a ratio would add a second report, and count its events twice.</remarks>
internal static class RatioGroups
{
    /// <summary>Keeps the order. Counts that repeat a ratio stay apart, for the caller to refuse as repeats.</summary>
    public static List<CheckedReport> Join(List<CheckedReport> reports, List<Problem> problems) =>
    [
        .. reports.GroupBy(report => (report.Source, report.Entry.Period)).SelectMany(same => Combine([.. same], problems)),
    ];

    private static CheckedReport[] Combine(CheckedReport[] same, List<Problem> problems)
    {
        // A set with an empty arm stays only to show that its source has reported.
        var parts = same is [_] ? same : [.. same.Where(part => !part.IsLeftOut).DefaultIfEmpty(same[0])];
        return parts.Length > 1 && parts.DistinctBy(part => part.Report.Ratio).Count() == parts.Length
            ? [Whole(parts, problems)]
            : parts;
    }

    private static CheckedReport Whole(CheckedReport[] parts, List<Problem> problems)
    {
        var first = parts[0];
        if (first.Entry.IsRunningTotal)
        {
            const string Fault = "A running total cannot span several ratios. Send each period's own counts instead.";
            problems.Add(new("ratio", Fault) { Report = first.Index });
        }

        if (Array.Find(parts, part => part.Report.ExtractedAt != first.Report.ExtractedAt) is { } other)
        {
            const string Fault = "The ratios of one site, stratum and period form one report, so they must share one time.";
            problems.Add(new("extractedAt", Fault) { Report = other.Index });
        }

        List<RatioGroup> groups =
        [
            .. from part in parts
               orderby part.Report.Ratio
               select new RatioGroup(part.Report.Ratio ?? 0, part.Report.Cases ?? 0, part.Report.Controls ?? 0),
        ];
        var whole = first.Report with
        {
            Cases = groups.Sum(group => group.Cases),
            Controls = groups.Sum(group => group.Controls),
            Doses = Array.Exists(parts, part => part.Report.Doses is not null) ? parts.Sum(part => part.Report.Doses) : null,
            Ratio = null,
            Groups = groups,
        };
        return first with { Report = whole, Entry = Entry.Of(whole, first.Entry.IsRunningTotal) };
    }
}
