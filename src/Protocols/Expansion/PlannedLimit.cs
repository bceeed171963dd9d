using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Protocols;

/// <summary>A study's limit, and where it came from.</summary>
internal sealed record PlannedLimit(double? Value, string Source)
{
    /// <summary>A real excess uses up a binomial limit, which counts events, so that limit allows for this one.</summary>
    public const double BinomialRr = 2;

    public static PlannedLimit Of(StudyDesign design, DosePlan plan)
    {
        if (design.Model != Model.Binomial)
        {
            return new(Rounded(plan.Expected), plan.InWords);
        }

        var ratio = design.Ratio.GetValueOrDefault();
        var events = Math.Ceiling(Rounded(plan.Expected * (BinomialRr + ratio)));
        var fewest = FewestThatCanSignal(design, ratio);
        return events >= fewest
            ? new(events, $"{plan.InWords}, in both windows at RR 2")
            : new(fewest, "the fewest events that can signal");
    }

    /// <summary>Seven digits are more than any plan knows, and are the same on every machine.</summary>
    private static double Rounded(double limit) =>
        double.Parse(limit.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Even if every event is a case, it takes M of them, and enough for that to be rarer than alpha.</summary>
    private static double FewestThatCanSignal(StudyDesign design, double ratio)
    {
        var anyLimit = design with { Limit = Math.Max(1, design.Delay ?? 0), GroupSizes = null, SpendingTable = null };
        if (anyLimit.Resolve().Value is not { } filled)
        {
            return 1;
        }

        var lowerAlpha = filled.Tails == Tails.Lower ? filled.Alpha : filled.LowerAlpha;
        var upperAlpha = filled.Alpha - (lowerAlpha ?? 0);
        var caseChance = filled.NullRr / (filled.NullRr + ratio);
        var forExcess = filled.Tails == Tails.Lower ? 0 : Math.Log(upperAlpha) / Math.Log(caseChance);
        var forDeficit = lowerAlpha is { } alpha ? Math.Log(alpha) / Math.Log(1 - caseChance) : 0;
        return Math.Max(filled.MinEvents, Math.Ceiling(Math.Max(forExcess, forDeficit)));
    }
}
