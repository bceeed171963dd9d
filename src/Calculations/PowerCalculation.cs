using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>How a design performs at each of several true relative risks, by its limit or by a smaller size.</summary>
public sealed class PowerCalculation(StudyDesign design, IReadOnlyList<double> rrs, double? by = null) : Calculation<PowerResult>
{
    /// <summary>In place of the design's ratio: one for all looks, or one for each planned look.</summary>
    public IReadOnlyList<double> Ratios { get; init; } = [];

    protected override double Results => rrs.Count;

    protected override double EstimateWork() =>
        Work.ToSolve(Resolve(), rrs.Count) + (Ratios.Count > 1 ? Work.ToFollowRatios(Resolve(), Ratios.Count, rrs.Count) : 0);

    protected override PowerResult Calculate(SolveOptions options)
    {
        var full = Resolve();
        if (Ratios.Count > 1)
        {
            return CalculateByLook(full, options);
        }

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

    private Design Resolve() => (Ratios is [var first, ..] ? design with { Ratio = first } : design).ToDesign();

    private PowerResult Calculate(Design full, SolveOptions options) =>
        ResultOf(full, by is { } size ? MaxSprt.PowerBy(full, size, rrs, options) : MaxSprt.Power(full, rrs, options));

    private PowerResult CalculateByLook(Design full, SolveOptions options)
    {
        if (by is not null)
        {
            throw new DesignException("by", "This needs one ratio for all looks.");
        }

        var planned = MaxSprt.PowerWithRatios(full, Ratios, rrs, options);
        return ResultOf(full, planned.Analysis) with
        {
            Ratios = Ratios,
            Thresholds = full.Tails == Tails.Lower ? null : planned.Thresholds,
            LowerThresholds = full.Tails == Tails.Upper ? null : planned.LowerThresholds,
        };
    }

    private PowerResult ResultOf(Design full, PowerAnalysis analysis)
    {
        var (solved, results) = analysis;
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

    /// <summary>Each planned look's ratio, if they were given so. The design then has the first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Ratios { get; init; }

    /// <summary>With those ratios: the cases that signal an excess at each look, or null where none would.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<long?>? Thresholds { get; init; }

    /// <summary>The same for a deficit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<long?>? LowerThresholds { get; init; }

    /// <summary>With a bias: the same design where there is none, which shows what allowing for it costs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PowerResult? WithoutBias { get; init; }
}
