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

    private Period(PeriodKind kind, long ordinal) => (Kind, Ordinal) = (kind, ordinal);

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
        var parsed = trimmed.Length <= 15
            && long.TryParse(trimmed, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new Period(IsCompactDate(number) ? PeriodKind.Date : PeriodKind.Number, number)
            : FromCalendar(Calendar().Match(trimmed.ToString()));
        period = parsed.GetValueOrDefault();
        return parsed.HasValue;
    }

    /// <summary>Reads a period that was checked before it was stored.</summary>
    public static Period Parse(string text) => TryParse(text, out var period) ? period : throw new FormatException(Fault(text));

    public static string Fault(string? text) => string.IsNullOrWhiteSpace(text)
        ? $"A period is required: {Spellings}."
        : $"{Text.Quote(text)} is not a period. Give {Spellings}.";

    /// <summary>Says why a calendar does not have this period, or null if it does.</summary>
    public string? CalendarFault(WeekCalendar? weeks) =>
        Kind != PeriodKind.Week || Ordinal % 100 <= WeeksIn(Year.GetValueOrDefault(), weeks ?? WeekCalendar.Iso) ? null
        : weeks == WeekCalendar.Mmwr ? $"'{this}' is not an MMWR week. If these are ISO weeks, give --weeks iso."
        : $"'{this}' is not an ISO week. If these are the CDC's MMWR weeks, give --weeks mmwr.";

    /// <summary>Its first day and how many it has. Null for a whole number.</summary>
    public (DateOnly First, int Count)? Days(WeekCalendar? weeks)
    {
        var (year, part) = (Year.GetValueOrDefault(), (int)(Ordinal % 100));
        return Kind switch
        {
            PeriodKind.Date => (new(year, (int)(Ordinal / 100 % 100), part), 1),
            PeriodKind.Month => (new(year, part, 1), DateTime.DaysInMonth(year, part)),
            PeriodKind.Quarter => (new(year, (3 * (part % 10)) - 2, 1),
                Enumerable.Range((3 * (part % 10)) - 2, 3).Sum(month => DateTime.DaysInMonth(year, month))),
            PeriodKind.Week =>
                (DateOnly.FromDayNumber(Math.Clamp(WeekOne() + (7 * (part - 1)), 0, DateOnly.MaxValue.DayNumber)), 7),
            _ => null,
        };

        // In both calendars, 4 January is in week 1.
        int WeekOne()
        {
            var fourth = new DateOnly(year, 1, 4);
            return fourth.DayNumber - (((int)fourth.DayOfWeek + (weeks == WeekCalendar.Mmwr ? 0 : 6)) % 7);
        }
    }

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
        return (Part("year"), Part("month"), Part("day"), Part("week"), Part("quarter")) switch
        {
            (int year and >= 1, int month and >= 1 and <= 12, null, _, _) => new(PeriodKind.Month, (year * 100) + month),
            (int year and >= 1, int month and >= 1 and <= 12, int day and >= 1, _, _)
                when day <= DateTime.DaysInMonth(year, month) => new(PeriodKind.Date, (year * 10_000) + (month * 100) + day),
            (int year and >= 1, _, _, int week and >= 1, _)
                when week <= Math.Max(WeeksIn(year, WeekCalendar.Iso), WeeksIn(year, WeekCalendar.Mmwr))
                => new(PeriodKind.Week, (year * 100) + week),
            (int year and >= 1, _, _, _, int quarter and >= 1 and <= 4) => new(PeriodKind.Quarter, (year * 10) + quarter),
            _ => null,
        };

        int? Part(string name) =>
            match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    [GeneratedRegex(
        @"^(?<year>[0-9]{4})(-(?<month>[0-9]{1,2})(-(?<day>[0-9]{1,2}))?"
        + @"|-?[Ww](?<week>[0-9]{1,2})|-?[Qq](?<quarter>[0-9]))\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Calendar();
}
