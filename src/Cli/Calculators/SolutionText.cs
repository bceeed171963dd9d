using System.Globalization;
using Sequential.Contracts;

namespace Sequential.Cli;

/// <summary>A critical value and its alpha, for people.</summary>
internal static class SolutionText
{
    public static string Of(Solution solution)
    {
        var alpha = Alpha(solution.AttainedAlpha);
        if (solution.CriticalValue is not { } value)
        {
            return Line("Critical value", "none: under alpha spending each look sets its own threshold") + "\n"
                + Line("Attained alpha", solution.Design.GroupSizes is null ? "at most " + alpha : alpha);
        }

        var text = Line("Critical value", Wording.CriticalValue(value) + (solution.Conservative ? " (conservative)" : "")) + "\n"
            + Line("Attained alpha", alpha);
        return solution is { LiberalCriticalValue: { } liberal, LiberalAlpha: { } liberalAlpha }
            ? text + "\n" + Line("Liberal value", Liberal(liberal) + ", where alpha jumps to " + Alpha(liberalAlpha))
            : text;
    }

    public static string Line(string label, string value) => label.PadRight(16) + value;

    public static string Alpha(double alpha) => alpha.ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>Rounded down, so that the printed value stays below the jump.</summary>
    public static string Liberal(double value) => (Math.Floor(value * 1e6) / 1e6).ToString("F6", CultureInfo.InvariantCulture);
}
