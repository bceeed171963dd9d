using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>How a design performs at each of several true relative risks.</summary>
public sealed class PowerCalculation(StudyDesign design, IReadOnlyList<double> rrs) : Calculation<PowerResult>
{
    protected override double Results => rrs.Count;

    protected override double EstimateWork() => Work.ToSolve(design.ToDesign(), rrs.Count);

    protected override PowerResult Calculate(SolveOptions options)
    {
        var full = design.ToDesign();
        var (solved, results) = MaxSprt.Power(full, rrs, options);
        return new(StudyDesign.From(full), solved.Value, solved.AttainedAlpha, solved.Conservative, results);
    }
}

/// <summary>A design's performance at each relative risk.</summary>
/// <param name="Design">The design, with defaults filled in.</param>
/// <param name="CriticalValue">The LLR that signals. Null for a spending boundary.</param>
/// <param name="AttainedAlpha">The exact chance of a false signal.</param>
/// <param name="Conservative">Whether alpha jumps over its target, so that the attained alpha is below it.</param>
/// <param name="Results">One for each relative risk, in the order given.</param>
public sealed record PowerResult(
    StudyDesign Design, double? CriticalValue, double AttainedAlpha, bool Conservative, IReadOnlyList<Performance> Results);
