using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

public enum PeriodKind
{
    /// <summary>A whole number. Years are whole numbers too.</summary>
    Number,
    Date,
    Week,
    Month,
    Quarter,
}

/// <summary>A reporting period. Periods of one kind are ordered by value, so week 9 comes before week 10.</summary>
public readonly partial record struct Period : IComparable<Period>
{
    internal const string Spellings = "a whole number, a year, a date (2024-02-15), a week (2024-W07), "
        + "a month (2024-02) or a quarter (2024-Q1)";

    private Period(PeriodKind kind, long ordinal)
    {
        Kind = kind;
        Ordinal = ordinal;
    }

    [JsonInclude]
    public PeriodKind Kind { get; private init; }

    /// <summary>A calendar period's is its digits run together: 2024-W07 is 202407.</summary>
    [JsonInclude]
    private long Ordinal { get; init; }

    /// <summary>Null for a whole number, which need not be a year.</summary>
    [JsonIgnore]
    public int? Year => Kind switch
    {
        PeriodKind.Number => null,
        PeriodKind.Date => (int)(Ordinal / 10_000),
        PeriodKind.Quarter => (int)(Ordinal / 10),
        _ => (int)(Ordinal / 100),
    };

    [JsonIgnore]
    public long? Number => Kind == PeriodKind.Number ? Ordinal : null;

    /// <summary>A week 53 is read if either calendar has it. <see cref="CalendarFault"/> holds it to one.</summary>
    public static bool TryParse(string? text, out Period period)
    {
        var trimmed = text.AsSpan().Trim();
        if (trimmed.Length <= 15 && long.TryParse(trimmed, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            period = new(IsCompactDate(number) ? PeriodKind.Date : PeriodKind.Number, number);
            return true;
        }

        var parsed = FromCalendar(Calendar().Match(trimmed.ToString()));
        period = parsed.GetValueOrDefault();
        return parsed.HasValue;
    }

    /// <summary>Reads a period that was checked before it was stored.</summary>
    public static Period Parse(string text) => TryParse(text, out var period) ? period : throw new FormatException(Fault(text));

    public static string Fault(string? text) => string.IsNullOrWhiteSpace(text)
        ? $"A period is required: {Spellings}."
        : $"{Text.Quote(text)} is not a period. Give {Spellings}.";

    /// <summary>Says why a calendar does not have this period, or null if it does.</summary>
    public string? CalendarFault(WeekCalendar? weeks)
    {
        if (Kind != PeriodKind.Week || Ordinal % 100 <= WeeksIn(Year.GetValueOrDefault(), weeks ?? WeekCalendar.Iso))
        {
            return null;
        }

        return weeks == WeekCalendar.Mmwr
            ? $"'{this}' is not an MMWR week. If these are ISO weeks, give --weeks iso."
            : $"'{this}' is not an ISO week. If these are the CDC's MMWR weeks, give --weeks mmwr.";
    }

    /// <summary>Its first day and how many it has. Null for a whole number.</summary>
    public (DateOnly First, int Count)? Days(WeekCalendar? weeks)
    {
        var year = Year.GetValueOrDefault();
        var lastTwoDigits = (int)(Ordinal % 100);
        return Kind switch
        {
            PeriodKind.Date => (new(year, month: (int)(Ordinal / 100 % 100), day: lastTwoDigits), 1),
            PeriodKind.Week => (FirstDayOfWeek(year, week: lastTwoDigits, weeks), 7),
            PeriodKind.Month => DaysOfMonths(year, first: lastTwoDigits, count: 1),
            PeriodKind.Quarter => DaysOfMonths(year, first: (3 * (int)(Ordinal % 10)) - 2, count: 3),
            _ => null,
        };
    }

    /// <summary>Null for a whole number.</summary>
    public DateOnly? LastDay(WeekCalendar? weeks) => Days(weeks) is var (first, count)
        ? DateOnly.FromDayNumber(Math.Min(first.DayNumber + count - 1, DateOnly.MaxValue.DayNumber))
        : null;

    public static bool operator <(Period left, Period right) => left.CompareTo(right) < 0;

    public static bool operator >(Period left, Period right) => left.CompareTo(right) > 0;

    public static bool operator <=(Period left, Period right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Period left, Period right) => left.CompareTo(right) >= 0;

    public int CompareTo(Period other) => Kind == other.Kind ? Ordinal.CompareTo(other.Ordinal) : Kind - other.Kind;

    /// <summary>The one spelling that is stored and shown.</summary>
    public override string ToString() => Kind switch
    {
        PeriodKind.Number => Ordinal.ToString(CultureInfo.InvariantCulture),
        PeriodKind.Date => Ordinal.ToString("0000-00-00", CultureInfo.InvariantCulture),
        PeriodKind.Week => Ordinal.ToString("0000-W00", CultureInfo.InvariantCulture),
        PeriodKind.Month => Ordinal.ToString("0000-00", CultureInfo.InvariantCulture),
        _ => Ordinal.ToString("0000-Q0", CultureInfo.InvariantCulture),
    };

    // In both calendars, 4 January is in week 1.
    private static DateOnly FirstDayOfWeek(int year, int week, WeekCalendar? weeks)
    {
        var startsOn = weeks == WeekCalendar.Mmwr ? DayOfWeek.Sunday : DayOfWeek.Monday;
        var fourth = new DateOnly(year, 1, 4);
        var weekOne = fourth.DayNumber - ((fourth.DayOfWeek - startsOn + 7) % 7);
        return DateOnly.FromDayNumber(Math.Clamp(weekOne + (7 * (week - 1)), 0, DateOnly.MaxValue.DayNumber));
    }

    private static (DateOnly First, int Count) DaysOfMonths(int year, int first, int count)
    {
        var days = 0;
        for (var month = first; month < first + count; month++)
        {
            days += DateTime.DaysInMonth(year, month);
        }

        return (new(year, first, 1), days);
    }

    // A week belongs to the year of its fourth day: Thursday for ISO, Wednesday for MMWR.
    private static int WeeksIn(int year, WeekCalendar weeks)
    {
        var middle = weeks == WeekCalendar.Mmwr ? DayOfWeek.Wednesday : DayOfWeek.Thursday;
        return new DateOnly(year, 1, 1).DayOfWeek == middle || new DateOnly(year, 12, 31).DayOfWeek == middle ? 53 : 52;
    }

    // Databases often write 2024-02-15 as 20240215, and one site's spelling must not make a second period.
    private static bool IsCompactDate(long number) => number is >= 1900_00_00 and < 2100_00_00
        && DateOnly.TryParseExact(
            number.ToString(CultureInfo.InvariantCulture), "yyyyMMdd", CultureInfo.InvariantCulture, default, out _);

    private static Period? FromCalendar(Match match)
    {
        if (Part("year") is not (int year and >= 1))
        {
            return null;
        }

        if (Part("week") is { } week)
        {
            var weeks = Math.Max(WeeksIn(year, WeekCalendar.Iso), WeeksIn(year, WeekCalendar.Mmwr));
            return week >= 1 && week <= weeks ? new(PeriodKind.Week, (year * 100) + week) : null;
        }

        if (Part("quarter") is { } quarter)
        {
            return quarter is >= 1 and <= 4 ? new(PeriodKind.Quarter, (year * 10) + quarter) : null;
        }

        if (Part("month") is not (int month and >= 1 and <= 12))
        {
            return null;
        }

        if (Part("day") is not { } day)
        {
            return new(PeriodKind.Month, (year * 100) + month);
        }

        var isInMonth = day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isInMonth ? new(PeriodKind.Date, (year * 10_000) + (month * 100) + day) : null;

        int? Part(string name) =>
            match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    [GeneratedRegex(
        @"^(?<year>[0-9]{4})(-(?<month>[0-9]{1,2})(-(?<day>[0-9]{1,2}))?"
        + @"|-?[Ww](?<week>[0-9]{1,2})|-?[Qq](?<quarter>[0-9]))\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Calendar();
}
