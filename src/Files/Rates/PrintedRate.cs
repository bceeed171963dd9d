using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Rates and age bands as journals print them.</summary>
internal static partial class PrintedRate
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Number = @"[0-9]+([.,·'\u00A0\u2009\u202F ][0-9]+)*?";
    private const string Marks = "[*†‡§¶]*";
    private const string Level = @"([0-9]{2} ?% ?(C[IL]|CrI|PI)?|C[IL])[:,= ]*";
    private const string Bounds = @$"[<−-]?(?<lower>{Number}) ?(to|[-\u2010-\u2015\u2212;,]) ?(?<upper>{Number})";
    private const string Unit = "( ?(y|yr|yrs|years?|m|mo|months?)( old)?)?";

    /// <summary>The rate in a cell such as <c>12.4 (10.9 to 14.1)</c>, <c>12.4 ± 0.8</c> or <c>12.4*</c>.</summary>
    /// <returns>Any other text whole, such as <c>35 (12.4)</c>, which may be a count and its rate.</returns>
    public static string WithoutInterval(string text)
    {
        var match = text.Length < 200 ? Annotated().Match(text) : Match.Empty;
        if (!match.Success)
        {
            return text;
        }

        var rate = match.Groups["rate"].Value;
        var isInside = !match.Groups["lower"].Success
            || Enum.GetValues<DecimalMark>().Any(mark => Value("lower", mark) <= Value("rate", mark)
                && Value("rate", mark) <= Value("upper", mark));
        return isInside ? rate : text;

        decimal? Value(string group, DecimalMark mark) => Numeral.Parse(match.Groups[group].Value.Replace('·', '.'), mark);
    }

    /// <summary>Why a cell gives no rate, if it says so in one of the usual ways.</summary>
    public static string? Absence(Cell cell) => cell.Text switch
    {
        _ when cell.Kind == CellKind.Error => null,
        _ when cell.IsMissing => "is blank",
        "-" or "–" or "—" or ".." or "··" or "…" or "NR" or "NE" or "ND" => "is blank",
        ['<' or '≤' or '*', ..] => "is suppressed",
        _ => null,
    };

    public static bool IsAgeBand(string header) => header.Length < 60 && AgeBand().IsMatch(header.Replace('_', ' '));

    [GeneratedRegex(
        @$"^(?<rate>{Number}){Marks}\s*([(\[] ?({Level})?{Bounds} ?[)\]]|[;,]? {Level}{Bounds}|(±|\+/-) ?{Number})?{Marks}\z",
        Options)]
    private static partial Regex Annotated();

    [GeneratedRegex(
        @$"^((fe)?males?,? |(wo)?men,? )?(age[ds]? ?)?([0-9]{{1,3}}{Unit} ?([-\u2010-\u2015 ]|to) ?<?[0-9]{{1,3}}{Unit}"
        + $"|([<>≤≥]=?|under|over) ?[0-9]{{1,3}}{Unit}"
        + @$"|[0-9]{{1,3}}{Unit} ?(\+|plus|(and|or|&) (over|older|above|more)){Unit})\z",
        Options)]
    private static partial Regex AgeBand();
}
