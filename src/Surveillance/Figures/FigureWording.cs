using System.Globalization;
using System.Text.RegularExpressions;
using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A safety report's figures in sentences, the same wherever a study is shown.</summary>
public static partial class FigureWording
{
    /// <summary>Null while it runs.</summary>
    public static string? AdjustedInWords(this Study study) => study.Adjusted is { } adjusted
        ? $"Allowing for its looks, the RR at {(study.Signal is null ? "the limit" : "the signal")} was {adjusted.InWords()}."
        : study.Signal is null && study.Status != StudyStatus.Completed ? null
        : "It has no figures that allow for its looks: the last one added no data, or its alpha spent is only a bound.";

    public static string InWords(this AdjustedEstimate adjusted) =>
        $"{Figure(adjusted.Rr)} (95% interval {Range(adjusted.RrLower, adjusted.RrUpper)}), "
        + $"with p {NetworkWording.Chance(adjusted.PValue)}";

    public static string? ExcessInWords(this Study study) => study.Excess is not { } excess ? null
        : $"Excess {(study.Design.Ratio is null ? "events" : "cases")}: {excess.InWords()}"
            + (excess.PerMillionDoses is { } rate
                ? Invariant($", or {rate.InWords()} per million of its {study.Doses:N0} doses.")
                : ".");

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
        var (way, signalled) = point.Direction == Direction.Lower ? ("lower", "signalled a deficit") : ("higher", "signalled");
        return $"The baseline would have to be {way} by a factor of {Times(point.BySignal)} for it not to have {signalled}"
            + (point.Factor == point.BySignal
                ? "."
                : $" by then, and of {Times(point.Factor)} for it not to have {signalled} at all.");

        string Times(double? factor) => factor is { } times
            ? (point.Direction == Direction.Lower ? 1 / times : times).ToString("0.###", CultureInfo.InvariantCulture)
            : "more than can be worked out";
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
