using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>Finds, among some names, those that are spellings of one another.</summary>
internal sealed partial class Lookalikes(IEnumerable<Name> names)
{
    /// <summary>
    /// How months begin in the languages of Western Europe, whose spreadsheets write 5-11 as 11-May or 11. Mai.
    /// </summary>
    private static readonly string[] Months =
    [
        "jan ene gen", "feb fev", "mar mrz mrt", "apr avr abr", "may mai mag mei maj", "jun juin giu", "jul juil lug",
        "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic des",
    ];

    private readonly ILookup<string, Name> _byForm =
        names.SelectMany(name => Forms(name.Key), (name, form) => (name, form.Own)).ToLookup(one => one.Own, one => one.name);

    /// <summary>
    /// Another name that <paramref name="name"/> resembles, and whether a spreadsheet makes the one of the other.
    /// </summary>
    public (Name Other, bool BySpreadsheet)? Of(Name name) => Forms(name.Key)
        .SelectMany(
            form => _byForm[form.Sought].Where(other => !other.Equals(name)), (form, other) => ((Name, bool)?)(other, form.Sure))
        .FirstOrDefault();

    /// <summary>What a name is filed under, and what its twin would be.</summary>
    private static IEnumerable<(string Own, string Sought, bool Sure)> Forms(string key)
    {
        var text = Dashes().Replace(key, "-");
        var plain = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? Exact.Trim(number).ToString(CultureInfo.InvariantCulture)
            : text;
        yield return ($"= {plain}", $"= {plain}", true);

        // A range and a date are twins. Two ranges, or two dates, are not.
        if (Range().Match(text) is { Success: true } range)
        {
            var pair = Pair(Whole(range.Groups[1]), Whole(range.Groups[2]));
            yield return ($"range {pair}", $"date {pair}", true);
        }

        var bare = string.Concat(text.Normalize(NormalizationForm.FormD)
            .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark));
        foreach (var pair in DateParts(bare))
        {
            yield return ($"date {pair}", $"range {pair}", true);
        }

        var loose = Ornaments().Replace(bare, "");
        yield return ($"~ {loose}", $"~ {loose}", false);
    }

    /// <summary>The two numbers from which a spreadsheet may have made this date: a day and month, or a month and year.</summary>
    private static IEnumerable<string> DateParts(string text)
    {
        if (NamedMonth().Match(text) is { Success: true, Groups: var named })
        {
            var month = 1 + Array.FindIndex(
                Months,
                starts => starts.Split(' ').Any(start => named["month"].ValueSpan.StartsWith(start, StringComparison.Ordinal)));
            return month == 0 ? [] : [Pair(month, Whole(named["number"]) % 100)];
        }

        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var serial)
            && serial is > 36_525 and < 55_000)
        {
            text = DateTime.FromOADate(serial).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        if (FullDate().Match(text) is not { Success: true, Groups: var date })
        {
            return [];
        }

        var one = Whole(date["one"]);
        var other = Whole(date["other"]);
        var year = Whole(date["year"]) % 100;
        return one == 1 || other == 1 ? [Pair(one, other), Pair(one * other, year)] : [Pair(one, other)];
    }

    private static string Pair(int one, int other) => $"{Math.Min(one, other)} {Math.Max(one, other)}";

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\p{Pd}\u2212]")]
    private static partial Regex Dashes();

    [GeneratedRegex(@"^([0-9]{1,2}) ?[-/] ?([0-9]{1,2})\z")]
    private static partial Regex Range();

    [GeneratedRegex(
        @"^(?<number>[0-9]{1,2})[-/. ]+(?<month>[a-z]{3,9})\.?([-/ ][0-9]{2,4})?\z"
        + @"|^(?<month>[a-z]{3,9})[-/. ]+(?<number>[0-9]{1,4})\z")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(
        @"^((?<year>[0-9]{4})[-/.](?<one>[0-9]{1,2})[-/.](?<other>[0-9]{1,2})"
        + @"|(?<one>[0-9]{1,2})[-/.](?<other>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2}))([ t][0:]+)?\z")]
    private static partial Regex FullDate();

    // Spaces, leading zeros, and punctuation that neither parts two numbers nor ends the name, as the minus of "HER2-" does.
    [GeneratedRegex(@"\s+|(?<![0-9][.,]?)0+(?=[0-9])|(?<![0-9]\s*)[-_.,'’](?!\z)|[-_.,'’](?!\s*[0-9]|\z)")]
    private static partial Regex Ornaments();
}
