namespace Sequential.Surveillance;

/// <summary>Finds periods and extraction times that would stand ahead of all that comes after them.</summary>
internal static class Timing
{
    public const int YearsAhead = 2;

    /// <summary>Whether a calendar period is in the year after next, or later.</summary>
    public static bool IsFarAhead(this Period period, DateTimeOffset now) => period.Year >= now.Year + YearsAhead;

    public static void Check(StudyState before, List<CheckedReport> inPeriodOrder, DateTimeOffset now, Concerns concerns)
    {
        Period? last = before.LastLook is { } look ? Period.Parse(look.Period) : null;
        if (last?.Number is 52 or 53 && inPeriodOrder is [.., { Entry.Period.Number: 1 } first])
        {
            concerns.Warn(DataCheck.Periods, first.At(
                "period", $"Period 1 counts as earlier than {last}. If these are weeks of a new year, send them as 2025-W01."));
        }

        foreach (var report in inPeriodOrder)
        {
            var period = report.Entry.Period;
            var isNew = report.Report.Effect == ReportEffect.Added;
            if (isNew && period.IsFarAhead(now))
            {
                concerns.Refuse(DataCheck.Future, report.At(
                    "period", $"'{period}' is years after today, {now:yyyy-MM-dd}, and would name every later look."));
            }
            else if (isNew && (JumpsAhead(last?.Number, period.Number, now) || period.Year < 1900))
            {
                concerns.Warn(
                    period.Year is null ? DataCheck.Future : DataCheck.Periods,
                    report.At("period", $"The year of period {period} looks mistyped."));
            }

            if (report.Entry.ExtractedAt?.Year >= now.Year + YearsAhead)
            {
                concerns.Refuse(DataCheck.Future, report.At(
                    "extractedAt",
                    $"{report.Entry.ExtractedAt:yyyy-MM-dd} is years ahead, and would make every correction stale."));
            }

            last = period;
        }
    }

    // Whole numbers may be years, or years with a week or month, as in 202407.
    private static bool JumpsAhead(long? from, long? to, DateTimeOffset now)
    {
        var (then, next) = from > 9_999 ? (from / 100, to / 100) : (from, to);
        return then >= 1900 && then <= now.Year && next >= now.Year + YearsAhead && next - then > 10;
    }
}
