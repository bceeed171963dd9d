using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>What a report's expected count is worked out from, where that is not its exposed.</summary>
[JsonConverter(typeof(WordConverter<Measure>))]
public enum Measure
{
    /// <summary>An expected count of its own, before completeness.</summary>
    Expected,
    Doses,
    PersonDays,
    PersonYears,
}

/// <summary>The denominator of baseline rates as they are published: so many doses, person-days or person-years.</summary>
public sealed partial record RateUnit(decimal Per, Measure Of)
{
    public const string Fault =
        "Must be a unit such as 'per 100000 person-years', 'per 1000 person-days' or 'per million doses'.";

    internal const decimal DaysInYear = 365.25m;

    /// <summary>The days in one person-day or person-year.</summary>
    internal decimal Days => Of == Measure.PersonYears ? DaysInYear : 1;

    /// <remarks>A point is refused, since 100.000 is a hundred in one country and a hundred thousand in the next.</remarks>
    public static RateUnit? Parse(string? text)
    {
        if (text is not { Length: < 100 } || Spelling().Match(text.Trim()) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var digits = string.Concat(parts["number"].Value.Where(char.IsAsciiLetterOrDigit).DefaultIfEmpty('1'));
        var per = decimal.Parse(digits, NumberStyles.AllowExponent, CultureInfo.InvariantCulture)
            * (parts["million"].Success ? 1_000_000 : parts["thousand"].Success ? 1_000 : 1);
        var of = parts["doses"].Success ? Measure.Doses : parts["days"].Success ? Measure.PersonDays : Measure.PersonYears;
        return per is >= 1 and <= 1e9m ? new(Exact.Trim(per), of) : null;
    }

    /// <summary>The one spelling that is stored and shown.</summary>
    public override string ToString() =>
        Per == 1 ? $"per {Of.Word()[..^1]}" : string.Create(CultureInfo.InvariantCulture, $"per {Per} {Of.Word()}");

    [GeneratedRegex(
        @"^((events|cases)\s*)?(per|/)?\s*(?<number>[0-9]{1,3}([,\s'][0-9]{3}){1,3}|[0-9]{1,10}|1e[0-9])?\s*"
        + @"((?<million>million)|(?<thousand>thousand|k))?\s*"
        + @"((?<doses>doses?)|(person|patient)[-\u2010-\u2013_\s]?((?<days>days?)|years?)|py)\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Spelling();
}
