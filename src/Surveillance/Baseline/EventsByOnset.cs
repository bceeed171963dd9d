namespace Sequential.Surveillance;

/// <summary>Where events are dated by onset, each dose's risk days are spread over the periods in which they fall.</summary>
internal static class EventsByOnset
{
    /// <summary>The person-days at risk in a report's period whose events could be on record.</summary>
    /// <param name="entry">The report.</param>
    /// <param name="series">What the study has from the same site and stratum, for the earlier doses.</param>
    /// <param name="window">The days of each dose that are at risk.</param>
    /// <param name="delay">How late events come on record.</param>
    /// <param name="weeks">The calendar of periods that are weeks.</param>
    public static decimal RiskDaysIn(Entry entry, Series series, RiskWindow window, ReportingDelay delay, WeekCalendar? weeks)
    {
        var period = DaysOf(entry.Period, weeks);
        var extracted = entry.ExtractedOn?.DayNumber ?? period.Last;
        var reaching = series.Earlier(entry.Period).Select(earlier => earlier.AsSent).Prepend(entry)
            .TakeWhile(dosed => DaysOf(dosed.Period, weeks).Last + window.Last >= period.First);
        var personDays = 0m;
        foreach (var dosed in reaching)
        {
            // The doses on record were given evenly over those of their period's days that had passed.
            var given = DaysOf(dosed.Period, weeks);
            var days = Math.Clamp(extracted - given.First + 1, 1, given.Last - given.First + 1);
            personDays += DosesOf(dosed) * Enumerable.Range(given.First, days).Sum(OnRecord) / days;
        }

        return personDays;

        decimal OnRecord(int dose)
        {
            var first = Math.Max(dose + window.First, period.First);
            var last = Math.Min(dose + window.Last, period.Last);
            return first > last ? 0 : delay.SumOfShares(extracted - last, extracted - first);
        }
    }

    /// <summary>Refuses doses that change the expected counts of later periods, unless those come with them.</summary>
    /// <param name="state">The study before the extraction.</param>
    /// <param name="reports">One extraction.</param>
    /// <param name="weeks">The calendar of periods that are weeks.</param>
    public static Refusal? LaterPeriodsFault(StudyState state, List<CheckedReport> reports, WeekCalendar? weeks)
    {
        if (state.Basis is not { IsByOnset: true, Window: { } window })
        {
            return null;
        }

        var sent = reports.Select(report => (report.Source, report.Entry.Period)).ToHashSet();
        foreach (var report in reports)
        {
            var series = state.Received[report.Source];
            var known = series.Find(report.Entry.Period)?.AsSent;
            if (DosesOf(known) == DosesOf(report.Entry) || report.Entry.ExtractedAt < known?.ExtractedAt)
            {
                continue;
            }

            var reach = DaysOf(report.Entry.Period, weeks).Last + window.Last;
            var missing = series.From(report.Entry.Period).Select(later => later.Period)
                .TakeWhile(later => DaysOf(later, weeks).First <= reach)
                .Where(later => !sent.Contains((report.Source, later))).ToList();
            if (missing is [var first, ..])
            {
                var periods = missing.Count == 1 ? $"period {first}" : $"periods {first} to {missing[^1]}";
                return Refusal.Invalid(
                    [report.At("doses", $"These doses are at risk in {periods} too. Send those reports again with this one.")]);
            }
        }

        return null;
    }

    private static decimal DosesOf(Entry? entry) => entry?.Exposure?.KnownDoses ?? 0;

    private static (int First, int Last) DaysOf(Period period, WeekCalendar? weeks)
    {
        var (first, count) = period.Days(weeks).GetValueOrDefault();
        return (first.DayNumber, first.DayNumber + count - 1);
    }
}
