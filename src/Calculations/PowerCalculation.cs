using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>How a design performs at each of several true relative risks, by its limit or by a smaller size.</summary>
public sealed class PowerCalculation(StudyDesign design, IReadOnlyList<double> rrs, double? by = null) : Calculation<PowerResult>
{
    protected override double Results => rrs.Count;

    protected override double EstimateWork() => Work.ToSolve(design.ToDesign(), rrs.Count);

    protected override PowerResult Calculate(SolveOptions options)
    {
        var full = design.ToDesign();
        var result = Calculate(full, options);
        try
        {
            var quiet = new SolveOptions { SingleThreaded = true, CancellationToken = options.CancellationToken };
            return full.Bias is null ? result : result with { WithoutBias = Calculate(full with { Bias = null }, quiet) };
        }
        catch (DesignException unreachable) when (unreachable.LargestAlpha is not null)
        {
            return result;
        }
    }

    private PowerResult Calculate(Design full, SolveOptions options)
    {
        var (solved, results) = by is { } size ? MaxSprt.PowerBy(full, size, rrs, options) : MaxSprt.Power(full, rrs, options);
        return new(StudyDesign.From(full), solved.Value, solved.AttainedAlpha, solved.Conservative, results)
        {
            LowerCriticalValue = solved.Lower?.Value,
            By = by,
        };
    }
}

/// <summary>A design's performance at each relative risk.</summary>
/// <param name="Design">The design, with defaults filled in.</param>
/// <param name="CriticalValue">The LLR that signals. Null for a spending boundary.</param>
/// <param name="AttainedAlpha">The exact chance of a false signal.</param>
/// <param name="Conservative">Whether alpha jumps over its target, so that the attained alpha is below it.</param>
/// <param name="Results">One for each relative risk, in the order given.</param>
public sealed record PowerResult(
    StudyDesign Design, double? CriticalValue, double AttainedAlpha, bool Conservative, IReadOnlyList<Performance> Results)
{
    /// <summary>With two tails and a flat boundary: the LLR that signals in the lower one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerCriticalValue { get; init; }

    /// <summary>The size at which the study stops, if that is short of its limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? By { get; init; }

    /// <summary>With a bias: the same design where there is none, which shows what allowing for it costs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PowerResult? WithoutBias { get; init; }
}
