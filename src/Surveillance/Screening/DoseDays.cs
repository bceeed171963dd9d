namespace Sequential.Surveillance;

/// <summary>Finds doses whose risk days are probably miscounted, because of how their period or extraction is given.</summary>
internal static class DoseDays
{
    /// <summary>A smaller share of an extraction's expected events is not worth a warning.</summary>
    private const decimal Slight = 0.02m;

    public static void Check(StudyState after, List<CheckedReport> reports, DateTimeOffset now, Concerns concerns)
    {
        if (after.Basis.Window is not { } window)
        {
            return;
        }

        var doses = reports.FindAll(report => report.Entry.Exposure is { Measure: Measure.Doses, Exposed: > 0 }
            && report.Entry.Period.Days(after.Weeks) is not null);
        Warn(
            doses.Find(StandsForMoreDays), "period",
            "These dates are a week or a month apart, yet a date's doses all count as given on that day. "
            + "Give weeks or months, as in 2024-W07 or 2024-03.");
        Warn(
            doses.Find(
                report => report.Entry is { ExtractedAt: null, Exposure.Completeness: 1 } && IsOpen(report, now)), "period",
            "The risk window of these doses ends after today, yet all of it counts as elapsed. "
            + "Give extracted_at, the last day that the data cover.");
        Warn(
            doses.Find(report => report.Entry.ExtractedAt is { } at && IsWithinADay(at) && IsOpen(report, at)), "extractedAt",
            "This time is taken as covering the whole of its date in UTC. Give the last day that the data cover as a date.");
        Warn(
            doses.GroupBy(report => report.Entry.ExtractedAt).FirstOrDefault(IsShort)?.MaxBy(Shortfall), "period",
            "The data end within this period, yet its doses are spread over all its days. If they are those given so far, "
            + "too few events are expected, which can make a false signal. Give shorter periods, or wait for its end.");

        void Warn(CheckedReport? report, string field, string message)
        {
            if (report is not null)
            {
                concerns.Warn(DataCheck.Periods, report.At(field, $"{message}"));
            }
        }

        bool StandsForMoreDays(CheckedReport report) => report.Entry is { Period.Kind: PeriodKind.Date, ExtractedAt: not null }
            && after.Received[report.Source].Earlier(report.Entry.Period).Take(2).Prepend(report.Entry)
                .Select(entry => Days(entry).First.DayNumber).ToList() is [_, _, ..] days
            && days.Zip(days.Skip(1)).All(pair => pair.First - pair.Second is 7 or (>= 28 and <= 31));

        bool IsOpen(CheckedReport report, DateTimeOffset at) =>
            Days(report.Entry) is var (first, days) && Covered(first, at) < days + (after.Basis.IsByOnset ? 0 : window.Last);

        bool IsShort(IEnumerable<CheckedReport> extraction) => after.Rules < Release.Third
            && extraction.Sum(Shortfall) > Slight * extraction.Sum(report => report.Entry.Counts.Baseline);

        // What more would be expected if the doses had all been given by the extraction, as the present rules take them.
        decimal Shortfall(CheckedReport report) => report.Entry.ExtractedAt is { } at && Days(report.Entry) is var (first, days)
            ? report.Entry.Counts.Baseline * Math.Max(0, days - Covered(first, at)) / Covered(first, at)
            : 0;

        (DateOnly First, int Count) Days(Entry entry) => entry.Period.Days(after.Weeks).GetValueOrDefault();
    }

    private static int Covered(DateOnly first, DateTimeOffset at) => at.DaysAfter(first) + 1;

    // Midnight is a plain date, and a day's last minute means that day. Any other time may be another date where it was taken.
    private static bool IsWithinADay(DateTimeOffset time) => time.UtcDateTime.TimeOfDay.TotalMinutes is > 0 and < (24 * 60) - 1;
}
