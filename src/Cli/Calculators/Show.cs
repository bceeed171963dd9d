using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>The calculators' figures, rounded for people.</summary>
internal static class Show
{
    /// <summary>The design in words, then its critical value and alpha.</summary>
    public static string Test(StudyDesign design, double? criticalValue, double? lower, double alpha, bool conservative)
    {
        var value = (criticalValue, design.Boundary) switch
        {
            (null, null) => "none: the thresholds are the protocol's own",
            (null, _) => "none: under alpha spending, each look sets its own threshold",
            ({ } upper, _) => Wording.CriticalValue(upper) + (conservative ? " (conservative)" : "")
                + (lower is null ? "" : $" for more events than expected, and {Wording.CriticalValue(lower.Value)} for fewer"),
        };
        var bound = criticalValue is null && design.GroupSizes is null ? "at most " : "";
        return $"{design.InWords()}\n\nCritical value  {value}\nAttained alpha  {bound}{Alpha(alpha)}\n";
    }

    public static string Alpha(double alpha) => alpha.ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>Rounded down, so that the printed value stays below the jump.</summary>
    public static string Liberal(double value) => Fixed(Math.Floor(value * 1e6) / 1e6, 6);

    public static string Fixed(double? value, int decimals) =>
        value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Two decimals, as in the paper, unless those would show nothing.</summary>
    public static string Time(double? time) => time is < 0.005 and var small ? $"{small:g2}" : Fixed(time, 2);

    public static string Unit(StudyDesign design) =>
        design.Model == Model.Binomial ? "events (cases plus controls)" : "expected events";
}
