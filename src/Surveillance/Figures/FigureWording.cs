using System.Globalization;
using System.Text.RegularExpressions;
using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A safety report's figures in sentences, the same wherever a study is shown.</summary>
public static partial class FigureWording
{
    /// <summary>The figure to quote. Null before anything is expected.</summary>
    public static string? AnytimeInWords(this Study study) => study.Anytime is not { } anytime
        ? null
        : $"RR {Figure(study.Rr)} ({Range(anytime.RrLower, anytime.RrUpper)}). This 95% interval holds at every look"
            + (study.Design.Dispersion is null ? "" : ", though with a dispersion only approximately")
            + ", and does not allow for bias.";

    /// <summary>As in "27 events against 9.58 expected", or "39 cases and 15 controls at ratio 1".</summary>
    public static string CountsInWords(this Look look) => CountsInWords(look.Observed, look.Controls, look.Expected);

    internal static string CountsInWords(long observed, long? controls, decimal expected)
    {
        if (controls is not { } compared)
        {
            return Invariant($"{Wording.Count(observed, "event")} against {expected:#,0.##} expected");
        }

        var ratio = Ratio(observed, compared, expected);
        return $"{Wording.Count(observed, "case")} and {Wording.Count(compared, "control")}"
            + (ratio is null ? "" : $" at ratio {ratio}");
    }

    /// <summary>
    /// Controls per case under the null, to three digits. Null unless the events are binomial, and there are some.
    /// </summary>
    public static string? Ratio(long cases, long? controls, decimal expected) =>
        RatioPooling.RatioOf(cases, controls, expected) is { } ratio
            ? ratio.ToString(ratio < 1 ? "G3" : "#,0.##", CultureInfo.InvariantCulture)
            : null;

    /// <summary>Null while it runs.</summary>
    public static string? AdjustedInWords(this Study study)
    {
        if (study.Adjusted is { } adjusted)
        {
            var end = study.Signal is null ? "the limit" : "the signal";
            return $"The adjusted RR at {end}, which ranks outcomes by their look before their count, was {adjusted.InWords()}.";
        }

        return study.Signal is null && study.Status != StudyStatus.Completed
            ? null
            : "It has no adjusted figures: its last look added no data, its alpha spent is only a bound, "
                + "or its counts are too large.";
    }

    public static string InWords(this AdjustedEstimate adjusted) =>
        $"{Figure(adjusted.Rr)} (95% interval {Range(adjusted.RrLower, adjusted.RrUpper)}), "
        + $"with p {NetworkWording.Chance(adjusted.PValue)}";

    public static string? ExcessInWords(this Study study)
    {
        if (study.Excess is not { } excess)
        {
            return null;
        }

        var inAll = $"Excess {(study.Design.Ratio is null ? "events" : "cases")}: {excess.InWords()}";
        if (excess.PerMillionDoses is not { } rate)
        {
            return $"{inAll}.";
        }

        var followed = study.FollowedDoses < study.Doses - 0.5m
            ? Invariant($", which count as {study.FollowedDoses:N0} since not all of their follow-up is on record")
            : "";
        return Invariant($"{inAll}, or {rate.InWords()} per million of its {study.Doses:N0} doses{followed}.");
    }

    public static string InWords(this Excess excess) => excess is { Lower: null, Upper: null }
        ? Figure(excess.Events, "N1")
        : $"{Figure(excess.Events, "N1")} ({Figure(excess.Lower, "N1")} to {Figure(excess.Upper, "N1")})";

    public static string? NominalInWords(this Study study) => study.Nominal is not { } nominal ? null
        : $"Not allowing for repeated looks: nominal one-sided p {NetworkWording.Chance(nominal.PValue)}, "
            + $"and mid-p 95% interval of the RR {Range(nominal.MidPLower, nominal.MidPUpper)}.";

    public static string? ProspectsInWords(this Study study) => study.ConditionalPower is not { } chances ? null
        : $"Its chance of a signal by the limit is {string.Join(", and ", chances.Select(InWords))}.";

    public static string InWords(this TippingPoint point)
    {
        var isLower = point.Direction == Direction.Lower;
        var way = isLower ? "lower" : "higher";
        var signalled = isLower ? "signalled a deficit" : "signalled";
        var bySignal =
            $"The baseline would have to be {way} by a factor of {Times(point.BySignal)} for it not to have {signalled}";
        return point.Factor == point.BySignal
            ? $"{bySignal}."
            : $"{bySignal} by then, and of {Times(point.Factor)} for it not to have {signalled} at all.";

        string Times(double? factor) =>
            (isLower ? 1 / factor : factor)?.ToString("0.###", CultureInfo.InvariantCulture) ?? "more than can be worked out";
    }

    /// <summary>The same text with each long decimal fraction cut to four significant digits.</summary>
    public static string? Rounded(string? text) => text is null ? null : LongFractions().Replace(text, number =>
    {
        var value = decimal.Parse(number.Value, CultureInfo.InvariantCulture);
        var leadingZeros = value is 0 or >= 1 ? 0 : -(int)Math.Ceiling(Math.Log10((double)value));
        var decimals = Math.Min(28, 4 + leadingZeros);
        return value.ToString($"0.{new string('#', decimals)}", CultureInfo.InvariantCulture);
    });

    public static string Range(double? lower, double? upper) => $"{Figure(lower)} to {Figure(upper)}";

    private static string InWords(ConditionalPower chance) => chance.AtEstimate
        ? Invariant($"{chance.Power:0.0%} at its present RR of {chance.Rr:N2}")
        : Invariant($"{chance.Power:0.0%} at an RR of {chance.Rr}");

    private static string Figure(double? value, string format = "N2") =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "inf";

    [GeneratedRegex(@"[0-9]{1,15}\.[0-9]{5,}")]
    private static partial Regex LongFractions();
}
