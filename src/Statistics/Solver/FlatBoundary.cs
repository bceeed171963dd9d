namespace Sequential.Statistics.Solver;

/// <summary>Turns a critical value into steps: at each time, the counts that give LLR ≥ the value and that M allows.</summary>
internal abstract class FlatBoundary
{
    /// <summary>Stands for "just above 0". An LLR of 0 is no excess at all, and never signals.</summary>
    public const double LeastValue = 1e-9;

    /// <summary>Whether alpha is constant between its jumps.</summary>
    public abstract bool IsStepwise { get; }

    /// <summary>Alpha has no jump between this (exclusive) and <see cref="JumpAbove"/>, around the latest value.</summary>
    public double JumpBelow { get; protected set; }

    public double JumpAbove { get; protected set; } = double.PositiveInfinity;

    /// <param name="design">It has one tail.</param>
    public static FlatBoundary Of(Design design)
    {
        if (LookPlan.Exists(design))
        {
            return new PlannedBoundary(design);
        }

        return design.Tails == Tails.Lower ? new LowerBoundary(design) : new ContinuousBoundary(design);
    }

    /// <summary>The steps for a critical value. The next call overwrites them.</summary>
    public abstract Steps At(double value);
}
