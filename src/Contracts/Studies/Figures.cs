using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>The events beyond those expected, with a 95% interval that is not adjusted. An unbounded end is null.</summary>
/// <param name="Events">Observed less expected; for a binomial study, the cases times (1 - 1 / RR).</param>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public sealed record Excess(double Events, double? Lower, double? Upper)
{
    /// <summary>The same three for each million doses followed. Null unless the doses are known.</summary>
    public Excess? PerMillionDoses { get; init; }
}

/// <summary>The counts of one stratum or one site, with its relative risk and the unadjusted 95% interval.</summary>
/// <param name="Name">Null for the reports that name none.</param>
/// <param name="Observed">Its events, or cases.</param>
/// <param name="Controls">Binomial only.</param>
/// <param name="Expected">Those expected.</param>
/// <param name="Rr">Null where it is undefined or infinite.</param>
/// <param name="RrLower">The lower end.</param>
/// <param name="RrUpper">The upper end.</param>
/// <param name="Excess">Its events beyond those expected.</param>
public sealed record PartFigures(
    string? Name, long Observed, long? Controls, decimal Expected, double? Rr, double? RrLower, double? RrUpper, Excess? Excess)
{
    /// <summary>Its 95% interval that holds at every look. It does not allow for choosing among the parts.</summary>
    public AnytimeInterval? Anytime { get; init; }
}

/// <summary>The chance that a running study will signal by its limit.</summary>
/// <param name="Rr">The true relative risk from now on.</param>
/// <param name="Power">That chance.</param>
/// <param name="AtEstimate">Whether the relative risk is the study's present estimate.</param>
public sealed record ConditionalPower(double Rr, double Power, bool AtEstimate);

/// <summary>The largest excess that a study without a signal leaves possible, by the interval that holds at every look.</summary>
/// <param name="Rr">That interval's upper end.</param>
/// <param name="Events">The extra events that this relative risk would have brought so far. 0 if it is not above 1.</param>
/// <param name="PerMillionDoses">The same for each million doses followed. Null unless the doses are known.</param>
public sealed record Exclusion(double Rr, double Events, double? PerMillionDoses);

/// <summary>
/// The evidence of a binomial study whose ratios vary a little, taken as if it had one. It serves for calibration.
/// </summary>
/// <param name="Ratio">The ratio that expects as many cases as the study's own ratios do.</param>
/// <param name="Evidence">The largest LLR for an excess, with each period's totals pooled in that way.</param>
/// <param name="Limit">The design's limit, or the size of the period that passed it if that has the largest LLR.</param>
public sealed record PooledEvidence(double Ratio, double Evidence, double Limit);
