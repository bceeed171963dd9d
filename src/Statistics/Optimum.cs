namespace Sequential.Statistics;

/// <summary>What an optimal boundary makes least, at the relative risk to detect.</summary>
public enum Objective
{
    /// <summary>The mean time of a signal, given that there is one.</summary>
    TimeToSignal,

    /// <summary>The mean time at which surveillance ends, by a signal or at the limit.</summary>
    SampleSize,
}

/// <summary>The best boundary that was found for some planned looks, alpha and power.</summary>
/// <param name="Design">
/// It spends by a table, which gives the thresholds on the plan and holds alpha off it. Its alpha is the attained one where
/// spending the rest would spoil the objective.
/// </param>
/// <param name="Thresholds">The count that signals at each look that tests. A null one cannot signal.</param>
/// <param name="Sizes">The cumulative size at each of those looks.</param>
/// <param name="AttainedAlpha">The exact chance of a false signal.</param>
/// <param name="Performance">At the relative risk to detect.</param>
/// <param name="Bound">
/// No test with those looks, that alpha and that power has a lower objective, even if it tosses coins.
/// </param>
public sealed record Optimum(
    Design Design, IReadOnlyList<long?> Thresholds, IReadOnlyList<double> Sizes, double AttainedAlpha, Performance Performance,
    double Bound);
