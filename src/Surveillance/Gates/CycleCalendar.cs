namespace Sequential.Surveillance;

/// <summary>Says which cycle an extraction belongs to. A cycle is named by its last day.</summary>
public readonly record struct CycleCalendar(CycleLength Length, WeekCalendar? Weeks)
{
    private const int DaysInWeek = 7;

    // A year inside the calendar's ends, so that every date has a cycle on either side.
    private static readonly DateOnly Earliest = new(2, 1, 1);
    private static readonly DateOnly Latest = new(9998, 1, 1);

    /// <summary>Unless a study chooses a length, its cycles are its periods. Numbered periods have weekly cycles.</summary>
    public static CycleCalendar Of(StudyState study) => new(study.Registration.Cycle ?? LengthOf(study.PeriodKind), study.Weeks);

    /// <summary>The cycle whose end is nearest to a date. Of two that are as near, it is the earlier.</summary>
    public DateOnly CycleOf(DateOnly date)
    {
        date = DateOnly.FromDayNumber(Math.Clamp(date.DayNumber, Earliest.DayNumber, Latest.DayNumber));
        var (first, last) = Around(date);
        var endBefore = first.AddDays(-1);
        return date.DayNumber - endBefore.DayNumber <= last.DayNumber - date.DayNumber ? endBefore : last;
    }

    public DateOnly After(DateOnly cycle) => Around(cycle.AddDays(1)).Last;

    private static CycleLength LengthOf(PeriodKind? periods) => periods switch
    {
        PeriodKind.Date => CycleLength.Day,
        PeriodKind.Month => CycleLength.Month,
        PeriodKind.Quarter => CycleLength.Quarter,
        _ => CycleLength.Week,
    };

    private static (DateOnly First, DateOnly Last) Months(DateOnly date, int months)
    {
        var first = new DateOnly(date.Year, date.Month - ((date.Month - 1) % months), 1);
        return (first, first.AddMonths(months).AddDays(-1));
    }

    /// <summary>The day, week, month or quarter that a date lies in.</summary>
    private (DateOnly First, DateOnly Last) Around(DateOnly date) => Length switch
    {
        CycleLength.Day => (date, date),
        CycleLength.Week => Week(date),
        CycleLength.Month => Months(date, 1),
        _ => Months(date, 3),
    };

    private (DateOnly First, DateOnly Last) Week(DateOnly date)
    {
        var startsOn = Weeks == WeekCalendar.Mmwr ? DayOfWeek.Sunday : DayOfWeek.Monday;
        var first = date.AddDays(-((date.DayOfWeek - startsOn + DaysInWeek) % DaysInWeek));
        return (first, first.AddDays(DaysInWeek - 1));
    }
}
