using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>The smallest limit at which a design has a given power.</summary>
public sealed class SampleSizeCalculation(StudyDesign design, double? rr, double? power, double? baselineRate)
    : Calculation<SampleSizeResult>
{
    protected override double Results => 1;

    protected override double EstimateWork() => Work.ToSize(PowerGoal.Start(design), PowerGoal.Of(rr, power), 1);

    protected override SampleSizeResult Calculate(SolveOptions options)
    {
        var goal = PowerGoal.Of(rr, power);
        if (baselineRate is < 1e-15 or > 1e6)
        {
            throw new DesignException("baselineRate", "The baseline rate must be above 0: from 1e-15 to 1,000,000.");
        }

        var (sized, solved, performance) = MaxSprt.SampleSize(PowerGoal.Start(design), goal.Rr, goal.Power, options);
        return new()
        {
            Design = StudyDesign.From(sized),
            Limit = sized.Limit,
            CriticalValue = solved.Value,
            AttainedAlpha = solved.AttainedAlpha,
            Conservative = solved.Conservative,
            Rr = goal.Rr,
            Power = performance.Power,
            TimeToSignal = performance.TimeToSignal,
            SampleSize = performance.SampleSize,
            BaselineRate = baselineRate,

            // A binomial limit also counts the controls that come with each baseline case.
            Exposure = sized.Limit / (baselineRate * (1 + (sized.Ratio ?? 0))),
        };
    }
}

/// <summary>The shortest design that has a given power.</summary>
public sealed record SampleSizeResult
{
    /// <summary>The design, with the limit that was found and defaults filled in.</summary>
    public required StudyDesign Design { get; init; }

    /// <summary>The smallest limit that attains the power. Where alpha jumps, a larger one may not.</summary>
    public double Limit { get; init; }

    /// <summary>The LLR that signals. Null for a spending boundary.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>The exact chance of a false signal.</summary>
    public double AttainedAlpha { get; init; }

    /// <summary>Whether alpha jumps over its target, so that the attained alpha is below it.</summary>
    public bool Conservative { get; init; }

    /// <summary>The relative risk to detect.</summary>
    public double Rr { get; init; }

    /// <summary>The power attained, which is at least the power asked for.</summary>
    public double Power { get; init; }

    /// <summary>The mean time of a signal, given that there is one, in the limit's units.</summary>
    public double? TimeToSignal { get; init; }

    /// <summary>The mean time at which surveillance ends, by a signal or at the limit.</summary>
    public double SampleSize { get; init; }

    /// <summary>Events per dose or unit of person-time without the product, if that was given.</summary>
    public double? BaselineRate { get; init; }

    /// <summary>The doses or person-time that reach the limit at the baseline rate.</summary>
    public double? Exposure { get; init; }
}
