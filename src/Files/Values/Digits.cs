using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Periods that are written as bare digits, whose meaning only a <see cref="PeriodFormat"/> can give.</summary>
internal static partial class Digits
{
    /// <summary>Whether this is a whole number, or two with a separator between them.</summary>
    public static bool Are(string text) => OneOrTwoNumbers().IsMatch(text);

    /// <summary>Null if the digits are no period in this format. A number that has lost its leading zero is read too.</summary>
    public static Period? Read(string digits, PeriodFormat format)
    {
        if (format is PeriodFormat.Epoch or PeriodFormat.Excel)
        {
            return Time(digits, format) is { TimeOfDay.Ticks: 0 } day
                ? DateSpelling.Of(day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))
                : null;
        }

        var parts = (format switch
        {
            PeriodFormat.Yyyyww or PeriodFormat.Yyyymm or PeriodFormat.Yyyyq => YearFirst(),
            PeriodFormat.Wwyyyy or PeriodFormat.Mmyyyy => YearLast(),
            PeriodFormat.Mmddyyyy or PeriodFormat.Ddmmyyyy => DateWithYear(),
            _ => ShortDate(),
        }).Match(digits);
        if (!parts.Success)
        {
            return null;
        }

        var first = parts.Groups[1].Value;
        var second = parts.Groups[2].Value;
        var third = parts.Groups[3].Value;
        return DateSpelling.Of(format switch
        {
            PeriodFormat.Yyyyww => $"{first}-W{second}",
            PeriodFormat.Yyyymm => $"{first}-{second}",
            PeriodFormat.Yyyyq => $"{first}-Q{second.TrimStart('0')}",
            PeriodFormat.Wwyyyy => $"{second}-W{first}",
            PeriodFormat.Mmyyyy => $"{second}-{first}",
            PeriodFormat.Yymmdd => $"{DateSpelling.FullYear(first)}-{second}-{third}",
            PeriodFormat.Mmddyyyy or PeriodFormat.Mmddyy => $"{DateSpelling.FullYear(third)}-{first}-{second}",
            _ => $"{DateSpelling.FullYear(third)}-{second}-{first}",
        });
    }

    /// <summary>A count of seconds or days as a time from 1980 to 2099. Its number of digits gives an epoch's unit.</summary>
    public static DateTime? Time(string digits, PeriodFormat format)
    {
        if (!long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        if (format == PeriodFormat.Excel)
        {
            return count is >= 29_221 and < 73_051 ? DateTime.FromOADate(count) : null;
        }

        var seconds = count / Math.Pow(1_000, Math.Max(0, digits.Length - 8) / 3);
        return seconds is >= 315_532_800 and < 4_102_444_800 ? DateTime.UnixEpoch.AddSeconds(Math.Round(seconds, 3)) : null;
    }

    [GeneratedRegex(@"^[0-9]+([-/_ ][0-9]+)?\z")]
    private static partial Regex OneOrTwoNumbers();

    [GeneratedRegex(@"^((?:19|20)[0-9][0-9])[-/_ ]?([0-9]{1,2})\z")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^([0-9]{1,2})[-/_ ]?((?:19|20)[0-9][0-9])\z")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^([0-9]{1,2})([0-9]{2})((?:19|20)[0-9][0-9])\z")]
    private static partial Regex DateWithYear();

    [GeneratedRegex(@"^([0-9]{1,2})([0-9]{2})([0-9]{2})\z")]
    private static partial Regex ShortDate();
}
