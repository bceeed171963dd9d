namespace Sequential.Surveillance;

/// <summary>A period's numbers. <paramref name="Exposure"/> is in any unit, and 0 for cases and controls.</summary>
public readonly record struct Tally(long Events, long Controls, decimal Exposure)
{
    public bool IsBelow(Tally other) => Events < other.Events || Controls < other.Controls || Exposure < other.Exposure;

    internal static Tally Of(Counts counts) => new(counts.Observed, counts.Controls, counts.Baseline);
}

/// <summary>Tells running totals from each period's own counts: those go down as often as up.</summary>
public static class RunningTotals
{
    public const string Advice = "The counts never fall from one period to the next, as with running totals. "
        + "If they are those, give --cumulative.";

    /// <summary>A network has thousands of studies, so one study needs more evidence than a whole file does.</summary>
    private const int EnoughForStudy = 14, EnoughForSource = 20, FewestPeriods = 5;

    /// <summary>How often a number could have fallen and did not, each about as likely as a coin's toss. 0 if any fell.</summary>
    /// <param name="sources">Each source's numbers in period order.</param>
    public static int Evidence(IEnumerable<IEnumerable<Tally>> sources)
    {
        var held = 0;
        var mostRises = 0;
        var grew = false;
        foreach (var source in sources)
        {
            var rises = 0;
            using var tallies = source.GetEnumerator();
            for (var before = tallies.MoveNext() ? tallies.Current : default; tallies.MoveNext(); before = tallies.Current)
            {
                var next = tallies.Current;
                if (next.IsBelow(before))
                {
                    return 0;
                }

                // A steady exposure is a period's own.
                if (next.Exposure > before.Exposure || next.Exposure == 0)
                {
                    held += Math.Sign(before.Events) + Math.Sign(before.Controls);
                    rises += Math.Sign(next.Exposure);
                    grew |= next != before;
                }
            }

            mostRises = Math.Max(mostRises, rises);
        }

        // Real uptake rises too, and at every site at once, so exposure counts once and only beside events.
        return grew ? held + Math.Min(mostRises, held + 1) : 0;
    }

    internal static void Check(StudyState before, StudyState after, List<CheckedReport> reports, Concerns concerns)
    {
        if (reports.Select(report => ChangeOfForm(report, before)).FirstOrDefault(problem => problem is not null) is { } changed)
        {
            concerns.Warn(DataCheck.RunningTotals, changed);
        }
        else if (after.Summary is null && reports is [{ Entry.IsRunningTotal: false }, ..])
        {
            var latest = Enumerable.Reverse(reports).DistinctBy(report => report.Source)
                .Where(report => after.Received[report.Source].Entries.Count >= FewestPeriods).ToList();
            var suspect = Evidence(latest.Select(TalliesOf)) >= EnoughForStudy
                ? latest[0]
                : latest.Find(report => Evidence([TalliesOf(report)]) >= EnoughForSource);
            if (suspect is not null)
            {
                concerns.Warn(DataCheck.RunningTotals, suspect.At("", $"{Advice}"));
            }
        }

        IEnumerable<Tally> TalliesOf(CheckedReport report) => after.Received[report.Source].Entries
            .SkipWhile(entry => entry.IsRunningTotal).Select(entry => Tally.Of(entry.Counts));
    }

    /// <summary>A flag that was forgotten, or given, for one week.</summary>
    private static Problem? ChangeOfForm(CheckedReport report, StudyState before)
    {
        var series = before.Received[report.Source];
        var sent = report.Entry;
        if (series.Entries is not [.., var last] || last.Period <= before.Summary?.Through)
        {
            return null;
        }

        var total = last.IsRunningTotal || sent.IsRunningTotal ? series.Before(sent.Period) : default;
        if (total.SampleSize == 0)
        {
            return null;
        }

        if (sent.IsRunningTotal)
        {
            return sent.Counts.SampleSize < total.SampleSize / 2
                ? report.At("", $"This running total is less than half of the one before. Is it one period's own count?")
                : null;
        }

        var continuesTotal = !Tally.Of(sent.Counts).IsBelow(Tally.Of(total)) && sent.Counts.SampleSize > total.SampleSize;
        return continuesTotal
            ? report.At("", $"This source has sent running totals, and this looks like its next. If it is, give --cumulative.")
            : null;
    }
}
