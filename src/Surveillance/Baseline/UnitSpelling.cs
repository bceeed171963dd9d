using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>What a header or a title says of the unit of the rates below it.</summary>
/// <param name="Words">The header or the title.</param>
/// <param name="Per">As in "per 100,000".</param>
/// <param name="Unit">The whole unit, if it also says of what.</param>
public sealed record UnitHeading(string Words, decimal Per, string? Unit)
{
    public bool AgreesWith(RateUnit unit) => Unit is null ? Per == unit.Per : Unit == unit.ToString();
}

/// <summary>Units of rates in their everyday spellings.</summary>
public static partial class UnitSpelling
{
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    // Points group only zeros, since nobody gives a rate per a hundred to three decimals.
    private const string Digits = @"((10 ?(\^|\*\*) ?|1e\+?0?)(?<power>[0-9])"
        + @"|(?<digits>[0-9]{1,3}(([, '’][0-9]{3}){1,3}|(\.000){1,3})|[0-9]{1,10}))(?![0-9])";

    private const string Scale = "(?<scale>one|ten|hundred|thousand|million|mio|k|m(?![a-z]))";
    private const string Number = $"(a )?({Digits} ?)?({Scale} ?){{0,3}}";
    private const string Per = "(per|/) ?";

    private const string People = "(persons?|people|patients?|population|pop|inhabitants|individuals|residents|members?"
        + "|subjects?|participants?|child(ren)?|infants?|adults?|wom[ae]n|m[ae]n|males|females)";

    private const string Time = "((?<days>days?|daily)|(?<weeks>weeks?|weekly)|(?<months>months?|monthly)"
        + "|years?|yrs?|yearly|annum|annually)";

    private const string Doses = "(?<doses>((administered|vaccine) )?(doses?|vaccinations?|immuni[sz]ations?|injections?|shots?)"
        + "( (administered|given))?)";

    private const string Of = $"(?<of>{Doses}|({People} ?)?({Per}|(a|and|each) )?{Time}|py(s|rs?|ar|o)?)";
    private const string AtRisk = "( (at risk|of (follow ?up|observation)))?";

    public static RateUnit? Parse(string text)
    {
        var match = WholeUnit().Match(Plain(text));
        if (!match.Success)
        {
            return null;
        }

        var per = PerOf(match);
        return per is >= 1 and <= 1e9m ? new(per, DenominatorOf(match)) : null;
    }

    /// <summary>The unit that a header such as "Rate per 10,000 person-years" or "ir_100k_py" names, if it names one.</summary>
    public static UnitHeading? InHeader(string header) => Heading(header, mention => true);

    /// <summary>The same for a title, whose numbers are a unit only after "per".</summary>
    public static UnitHeading? InTitle(string title) => Heading(title, mention => mention.Groups["per"].Success);

    private static UnitHeading? Heading(string words, Func<Match, bool> counts)
    {
        var text = Plain(words[..Math.Min(words.Length, 1_000)]);
        var headings = Mention().Matches(text).Where(counts).Where(IsUnit)
            .Select(mention => new UnitHeading(words, PerOf(mention), UnitOf(mention, text)?.ToString()))
            .Distinct().ToList();
        return headings is [var only] ? only : null;
    }

    private static bool IsUnit(Match mention)
    {
        var per = PerOf(mention);
        var isPowerOfTen = per.ToString(CultureInfo.InvariantCulture).TrimEnd('0') == "1";
        var isWhole = mention.Groups["per"].Success && mention.Groups["of"].Success;
        return per is >= 1 and <= 1e9m && (isWhole || (isPowerOfTen && per >= 100));
    }

    private static RateUnit? UnitOf(Match mention, string text)
    {
        if (mention.Groups["of"].Success)
        {
            return new(PerOf(mention), DenominatorOf(mention));
        }

        return Annual().IsMatch(text) ? new(PerOf(mention), Denominator.PersonYears) : null;
    }

    /// <summary>In lower case, with spaces between words, and with the time last.</summary>
    private static string Plain(string text)
    {
        var plain = Gaps().Replace(text.ToLowerInvariant(), " ").Trim();
        plain = Superscript().Replace(plain, power => $"^{char.GetNumericValue(power.Value[0]):0}");
        plain = TimeFirst().Replace(plain, "${rest} per ${time}");
        return AnnualFirst().Replace(plain, "${rest} per year");
    }

    private static decimal PerOf(Match match)
    {
        var per = 1m;
        if (match.Groups["digits"].Success)
        {
            per = long.Parse(string.Concat(match.Groups["digits"].Value.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        }

        if (match.Groups["power"].Success)
        {
            per = (long)Math.Pow(10, match.Groups["power"].Value[0] - '0');
        }

        // Capped, since three words of a million after twelve digits would overflow.
        return match.Groups["scale"].Captures.Aggregate(per, (product, scale) => Math.Min(product, 1e10m) * scale.Value switch
        {
            "one" => 1,
            "ten" => 10,
            "hundred" => 100,
            "thousand" or "k" => 1_000,
            _ => 1_000_000,
        });
    }

    private static Denominator DenominatorOf(Match match) => match.Groups switch
    {
        var groups when groups["doses"].Success => Denominator.Doses,
        var groups when groups["days"].Success => Denominator.PersonDays,
        var groups when groups["weeks"].Success => Denominator.PersonWeeks,
        var groups when groups["months"].Success => Denominator.PersonMonths,
        _ => Denominator.PersonYears,
    };

    [GeneratedRegex($@"^((events|cases|deaths|reports|rate|incidence) ?)?({Per})?{Number}{Of}{AtRisk}\.?\z", Options)]
    private static partial Regex WholeUnit();

    [GeneratedRegex($"(?<per>(?<!up)per ?|/ ?)?(?<![0-9][.,]?){Number}({Of}(?![a-z]))?", Options)]
    private static partial Regex Mention();

    [GeneratedRegex($"{Per}(?<time>day|week|month|year|annum),? ?(?<rest>{Per}{Number}{People}?)", Options)]
    private static partial Regex TimeFirst();

    [GeneratedRegex($@"^(annual(ly)?|yearly) ((rate|incidence) )*(?<rest>{Per}{Number}{People}?)\z", Options)]
    private static partial Regex AnnualFirst();

    [GeneratedRegex("annual|yearly", Options)]
    private static partial Regex Annual();

    [GeneratedRegex(@"[-_\s\u2010-\u2015]+")]
    private static partial Regex Gaps();

    [GeneratedRegex("[²³⁴⁵⁶⁷⁸⁹]")]
    private static partial Regex Superscript();
}
