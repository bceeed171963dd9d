using System.Globalization;

namespace Sequential.Protocols;

/// <summary>The periods in which a protocol's sites report.</summary>
public enum ReportingPeriod
{
    /// <summary>ISO weeks, from Monday to Sunday.</summary>
    Week,

    /// <summary>The CDC's weeks, from Sunday to Saturday.</summary>
    MmwrWeek,
    Month,
}

public static class ReportingPeriods
{
    /// <summary>The calendar that a submission names. Null unless it is the CDC's, since ISO is the default.</summary>
    public static WeekCalendar? Weeks(this ReportingPeriod period) =>
        period == ReportingPeriod.MmwrWeek ? WeekCalendar.Mmwr : null;

    /// <summary>The first and the last day of the period that holds a day.</summary>
    public static DateRange Around(this ReportingPeriod period, DateOnly day)
    {
        if (period == ReportingPeriod.Month)
        {
            var firstOfMonth = new DateOnly(day.Year, day.Month, 1);
            return new(firstOfMonth, firstOfMonth.AddMonths(1).AddDays(-1));
        }

        var firstWeekday = period == ReportingPeriod.MmwrWeek ? DayOfWeek.Sunday : DayOfWeek.Monday;
        var first = day.AddDays(-((day.DayOfWeek - firstWeekday + 7) % 7));
        return new(first, first.AddDays(6));
    }

    /// <summary>The period that holds a day, as reports name it: <c>2025-W36</c> or <c>2025-09</c>.</summary>
    public static string NameOf(this ReportingPeriod period, DateOnly day)
    {
        if (period == ReportingPeriod.Month)
        {
            return day.ToString("yyyy-MM", CultureInfo.InvariantCulture);
        }

        // In both calendars, a week belongs to the year of its fourth day.
        var fourth = period.Around(day).From.AddDays(3);
        var week = ((fourth.DayOfYear - 1) / 7) + 1;
        return string.Create(CultureInfo.InvariantCulture, $"{fourth.Year:0000}-W{week:00}");
    }
}
