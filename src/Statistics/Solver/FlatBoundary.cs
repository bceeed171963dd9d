namespace Sequential.Statistics.Solver;

/// <summary>Turns a critical value into steps: the count that gives LLR ≥ the value, and is M or more, at each time.</summary>
internal abstract class FlatBoundary
{
    /// <summary>Stands for "just above 0". An LLR of 0 is no excess at all, and never signals.</summary>
    public const double LeastValue = 1e-9;

    /// <summary>Whether alpha is constant between its jumps.</summary>
    public abstract bool IsStepwise { get; }

    /// <summary>Alpha has no jump between this (exclusive) and <see cref="JumpAbove"/>, around the latest value.</summary>
    public double JumpBelow { get; protected set; }

    public double JumpAbove { get; protected set; } = double.PositiveInfinity;

    public static FlatBoundary Of(Design design) =>
        LookPlan.Exists(design) ? new PlannedBoundary(design) : new ContinuousBoundary(design);

    /// <summary>The steps for a critical value. The next call overwrites them.</summary>
    public abstract Steps At(double value);

    /// <summary>The least count that signals at a look, or one more than is possible.</summary>
    protected static long Threshold(CountProcess process, int minEvents, double time, double value, long hint) =>
        CountSearch.Least(minEvents, process.MostEvents(time), hint, count => process.Llr(time, count) >= value);
}
