using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Dates, months, weeks, quarters and times as people and programs write them.</summary>
internal static partial class DateSpelling
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Year = "(?<year>[0-9]{4})";
    private const string ShortYear = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Month = "(?<month>[0-9]{1,2})";
    private const string MonthName = @"(?<name>[a-z]{3,9})\.?";
    private const string Day = "(?<day>[0-9]{1,2})(st|nd|rd|th)?";
    private const string Gap = "[-/., ] ?";
    private const string Part = "((?<part>q)|(?<part>w)(eek|k)?) ?(?<number>[0-9]{1,2})";

    private static readonly string[] MonthNames = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>Reads a spelling that has one meaning.</summary>
    public static Period? Plain(string text)
    {
        if (Unambiguous().Match(text) is not { Success: true, Groups: var groups })
        {
            return null;
        }

        if (groups["part"].Success)
        {
            return Of($"{groups["year"]}-{groups["part"]}{groups["number"].Value.TrimStart('0')}");
        }

        var month = groups["name"].Success ? MonthNumber(groups["name"].Value) : groups["month"].Value;
        var day = groups["day"].Success ? $"-{groups["day"]}" : "";
        return Of($"{FullYear(groups["year"].Value)}-{month}{day}");
    }

    /// <summary>Reads a date such as 03/04/2024 in both ways. A way that gives no date gives null.</summary>
    public static (Period? DayFirst, Period? MonthFirst, bool ShortYear) YearLast(string text)
    {
        if (NumbersThenYear().Match(text) is not { Success: true, Groups: var groups })
        {
            return default;
        }

        var year = FullYear(groups["year"].Value);
        var first = groups["first"];
        var second = groups["second"];
        return (Of($"{year}-{second}-{first}"), Of($"{year}-{first}-{second}"), groups["year"].Length == 2);
    }

    /// <summary>Takes a valid time of day off the end, if there is one.</summary>
    public static (string Date, TimeSpan? Time, TimeSpan Offset) SplitTime(string text)
    {
        var match = TimeOfDay().Match(text);
        var hour = Number("hour");
        var half = match.Groups["half"].Value.ToUpperInvariant();
        if (!match.Success || (half.Length > 0 && hour is 0 or > 12))
        {
            return (text, null, default);
        }

        hour = half switch
        {
            "A" => hour % 12,
            "P" => (hour % 12) + 12,
            _ => hour,
        };
        var time = new TimeSpan(hour, Number("minute"), Number("second"));
        var ticks = long.Parse(match.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var offset = new TimeSpan(Number("hours"), Number("minutes"), 0);
        return (text[..match.Index], time + TimeSpan.FromTicks(ticks), match.Groups["sign"].Value == "-" ? -offset : offset);

        int Number(string name) =>
            match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Whether this is a month and two digits, as in Feb-15, which may be a year or a day.</summary>
    public static bool IsShortMonth(string text) => ShortMonth().IsMatch(text);

    public static Period? Of(string text) => Period.TryParse(text, out var period) ? period : null;

    public static string FullYear(string year) => year switch
    {
        [< '5', _] => "20" + year,
        [_, _] => "19" + year,
        _ => year,
    };

    private static string MonthNumber(string name) =>
        $"{1 + Array.FindIndex(MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase))}";

    [GeneratedRegex(
        $@"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?("
        + $"{Year}({Gap})?{Part}|{Part}{Gap}{Year}"
        + $@"|{Year}{Gap}({Month}|{MonthName}){Gap}{Day}\.?"
        + "|(?<year>(19|20)[0-9][0-9])(?<month>[0-9][0-9])(?<day>[0-9][0-9])"
        + $"|{Year}年{Month}月({Day}日)?"
        + $"|{Day}({Gap})?(of )?{MonthName}({Gap})?{ShortYear}"
        + $"|{MonthName}{Gap}{Day}{Gap}{ShortYear}"
        + $"|{Year}([-/]|[- ]?m){Month}|{Year}{Gap}{MonthName}"
        + $"|{Month}[-/]{Year}|{MonthName}({Gap})?{Year}|{MonthName}-?{ShortYear}"
        + @")\z",
        Options)]
    private static partial Regex Unambiguous();

    [GeneratedRegex($@"^{MonthName}-?[0-9][0-9]\z", Options)]
    private static partial Regex ShortMonth();

    [GeneratedRegex($@"^(?<first>[0-9][0-9]?){Gap}(?<second>[0-9][0-9]?){Gap}{ShortYear}\z", Options)]
    private static partial Regex NumbersThenYear();

    [GeneratedRegex(
        "(T|,? |:)(?<hour>[01]?[0-9]|2[0-3]):(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9])([.,](?<fraction>[0-9]+))?)?"
        + @"( ?(?<half>[ap])m)? ?(Z|UTC|GMT)?((?<sign>[-+])(?<hours>0[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?)?\z",
        Options)]
    private static partial Regex TimeOfDay();
}
