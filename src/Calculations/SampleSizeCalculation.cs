using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>The smallest limit at which a design has a given power.</summary>
public sealed class SampleSizeCalculation(StudyDesign design, double? rr, double? power, double? baselineRate)
    : Calculation<SampleSizeResult>
{
    /// <summary>The unit of the baseline rate, if it is as published.</summary>
    public string? RateUnit { get; init; }

    public string? RiskWindow { get; init; }

    protected override double Results => 1;

    protected override double EstimateWork() => Work.ToSize(PowerGoal.Start(design), PowerGoal.Of(rr, power), 1);

    protected override SampleSizeResult Calculate(SolveOptions options)
    {
        var goal = PowerGoal.Of(rr, power);
        if (baselineRate is < 1e-15 or > 1e6)
        {
            throw new DesignException("baselineRate", "The baseline rate must be above 0: from 1e-15 to 1,000,000.");
        }

        var basis = BasisOfRate();
        var (sized, solved, performance) = MaxSprt.SampleSize(PowerGoal.Start(design), goal.Rr, goal.Power, options);

        // A binomial limit also counts the controls that come with each baseline case.
        var cases = sized.Limit / (1 + (sized.Ratio ?? 0));
        return new()
        {
            Design = StudyDesign.From(sized),
            Limit = sized.Limit,
            CriticalValue = solved.Value,
            LowerCriticalValue = solved.Lower?.Value,
            AttainedAlpha = solved.AttainedAlpha,
            Conservative = solved.Conservative,
            Rr = goal.Rr,
            Power = performance.Power,
            TimeToSignal = performance.TimeToSignal,
            SampleSize = performance.SampleSize,
            BaselineRate = baselineRate,
            RateUnit = basis.Unit?.ToString(),
            RiskWindow = basis.Window?.ToString(),
            Exposure = sized.Limit * (double)(basis.Unit?.Per ?? 1) / (baselineRate * (1 + (sized.Ratio ?? 0))),
            Doses = basis.TakesDoses ? cases / (baselineRate * (double)basis.PerDose(1)) : null,
        };
    }

    private Basis BasisOfRate()
    {
        var written = new Registration { RateUnit = RateUnit, RiskWindow = RiskWindow };
        if (Basis.Faults(written, null).FirstOrDefault() is { } fault)
        {
            throw new DesignException(fault.Field, fault.Message);
        }

        if (RateUnit is not null && baselineRate is null)
        {
            throw new DesignException("baselineRate", "A rate unit needs a rate.");
        }

        return Basis.Of(written);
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

    /// <summary>With two tails and a flat boundary: the LLR that signals in the lower one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerCriticalValue { get; init; }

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

    /// <summary>Events without the product, in the rate unit or else per dose or unit of person-time, if given.</summary>
    public double? BaselineRate { get; init; }

    /// <summary>The doses or person-time that reach the limit at the baseline rate.</summary>
    public double? Exposure { get; init; }

    /// <summary>The unit of the baseline rate, and so of the exposure, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RateUnit { get; init; }

    /// <summary>The days after a dose on which events count, if they were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RiskWindow { get; init; }

    /// <summary>The doses that reach the limit once their windows have elapsed. Absent unless the unit and window tell.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Doses { get; init; }
}
