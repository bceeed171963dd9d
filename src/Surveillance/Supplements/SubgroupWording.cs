using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>Says in whom a study's excess lies.</summary>
public static class SubgroupWording
{
    public const string Caveat = "A subgroup that is chosen after the event is a lead, not a test.";

    /// <summary>
    /// The stratum with the most events beyond those expected. Null without several strata, or without an excess.
    /// </summary>
    public static PartFigures? LargestExcess(this Study study) => study.ByStratum is [_, _, ..] strata
        ? strata.Where(stratum => stratum.Excess?.Events > 0).MaxBy(stratum => stratum.Excess?.Events)
        : null;

    /// <summary>Null if it has no <see cref="LargestExcess"/>.</summary>
    public static string? SubgroupsInWords(this Study study)
    {
        if (study.LargestExcess() is not { } stratum)
        {
            return null;
        }

        var counts = FigureWording.CountsInWords(stratum.Observed, stratum.Controls, stratum.Expected);
        return $"The largest excess is in {stratum.Name ?? "the reports without a stratum"}: {counts}, "
            + $"{RrInWords(stratum.Rr, stratum.Anytime?.RrLower, stratum.Anytime?.RrUpper)}. {Caveat}";
    }

    internal static string RrInWords(double? rr, double? lower, double? upper) => lower is null
        ? "no RR yet"
        : Invariant($"RR {(object?)rr ?? "inf":N2} ({FigureWording.Range(lower, upper)})");
}
