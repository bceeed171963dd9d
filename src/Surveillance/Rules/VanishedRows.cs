namespace Sequential.Surveillance;

/// <summary>A row that a site once sent, and that a later extraction lacks.</summary>
/// <param name="Row">What the study has.</param>
/// <param name="By">A report of the extraction that lacks it.</param>
internal readonly record struct VanishedRow(Arrival Row, CheckedReport By);

/// <summary>SQL's GROUP BY leaves out empty cells, so a case that moves to another stratum would count in both.</summary>
internal static class VanishedRows
{
    /// <summary>The rows with events or exposure that an extraction lacks, in the periods that it restates.</summary>
    public static IEnumerable<VanishedRow> InRestatedPeriods(StudyState state, List<CheckedReport> reports) =>
        state.Strata.IsEmpty
            ? []
            : Lacking(state, reports, (known, extraction) =>
                extraction.Periods.Contains(known.Period) && known.ExtractedOn < extraction.Date && !known.IsEmpty);

    /// <summary>The reports of whole extractions, with a zero for each row that they lack from their first period on.</summary>
    public static List<CheckedReport> Completed(StudyState state, Submission submission, List<CheckedReport> reports)
    {
        var check = new ReportCheck(state, submission, problems: []);
        var zeros = Lacking(state, reports, (known, extraction) => !(known.ExtractedAt > extraction.First.Entry.ExtractedAt))
            .Select(vanished => check.Check(vanished.By.Index, ZeroFor(vanished, state)))
            .OfType<CheckedReport>();
        return [.. reports.Concat(zeros).OrderBy(report => report.Entry.Period)];
    }

    private static Report ZeroFor(VanishedRow vanished, StudyState state)
    {
        var (source, known) = vanished.Row;
        var exposure = known.Exposure is { } had ? had with { Exposed = 0, Doses = had.Doses is null ? null : 0 } : null;
        var zero = new Entry(known.Period, default, IsRunningTotal: false, exposure, vanished.By.Entry.ExtractedAt);
        return zero.ToReport(source, state.Design.Ratio).AsSent().Single();
    }

    private static IEnumerable<VanishedRow> Lacking(
        StudyState state, List<CheckedReport> inPeriodOrder, Func<Entry, SiteExtraction, bool> isExpected)
    {
        var dated = inPeriodOrder.Where(report => report.Entry is { ExtractedAt: not null, IsRunningTotal: false });
        var bySite = dated.GroupBy(report => report.Source.Site)
            .ToLookup(site => site.Key, site => new SiteExtraction([.. site]));
        if (bySite.Count == 0)
        {
            return [];
        }

        return from source in state.Received.Sources
               from extraction in bySite[source.Key.Site]
               from entry in source.Value.From(extraction.First.Entry.Period)
               let known = entry.AsSent
               where !known.IsRunningTotal && !extraction.Has(source.Key, known.Period) && isExpected(known, extraction)
               orderby known.Period, source.Key.Site?.Key, source.Key.Stratum?.Key
               select new VanishedRow(new(source.Key, known), extraction.First);
    }

    /// <summary>One site's reports, in period order.</summary>
    private sealed class SiteExtraction(List<CheckedReport> reports)
    {
        private readonly HashSet<(Source, Period)> _rows = [.. reports.Select(report => (report.Source, report.Entry.Period))];

        public CheckedReport First => reports[0];

        public DateOnly? Date { get; } = reports.Min(report => report.Entry.ExtractedOn);

        public HashSet<Period> Periods { get; } = [.. reports.Select(report => report.Entry.Period)];

        public bool Has(Source source, Period period) => _rows.Contains((source, period));
    }
}
