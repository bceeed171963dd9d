using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>One combination in a table. An impossible one has a reason, and null for every result.</summary>
public sealed record TableCell
{
    /// <summary>The design, with defaults filled in.</summary>
    public required StudyDesign Design { get; init; }

    /// <summary>The design's T.</summary>
    public double Limit => Design.Limit.GetValueOrDefault();

    /// <summary>The design's M.</summary>
    public int MinEvents => Design.MinEvents.GetValueOrDefault();

    /// <summary>The design's D.</summary>
    public double Delay => Design.Delay.GetValueOrDefault();

    /// <summary>The LLR that signals. Null for a spending boundary.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>With two tails and a flat boundary: the LLR that signals in the lower one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerCriticalValue { get; init; }

    /// <summary>The exact chance of a false signal.</summary>
    public double? AttainedAlpha { get; init; }

    /// <summary>Whether alpha jumps over its target, so that the attained alpha is below it.</summary>
    public bool? Conservative { get; init; }

    /// <summary>The value on the other side of that jump.</summary>
    public double? LiberalCriticalValue { get; init; }

    /// <summary>The alpha on the other side of that jump.</summary>
    public double? LiberalAlpha { get; init; }

    /// <summary>The true relative risk, if any were given.</summary>
    public double? Rr { get; init; }

    /// <summary>The chance of a signal at that relative risk.</summary>
    public double? Power { get; init; }

    /// <summary>The mean time of a signal, given that there is one, in the limit's units.</summary>
    public double? TimeToSignal { get; init; }

    /// <summary>The mean time at which surveillance ends, by a signal or at the limit.</summary>
    public double? SampleSize { get; init; }

    /// <summary>Why the combination is impossible; otherwise null.</summary>
    public string? Reason { get; init; }

    internal static TableCell Of(StudyDesign design, CriticalValue solved, Performance? performance) => new()
    {
        Design = design,
        CriticalValue = solved.Value,
        LowerCriticalValue = solved.Lower?.Value,
        AttainedAlpha = solved.AttainedAlpha,
        Conservative = solved.Conservative,
        LiberalCriticalValue = solved.LiberalValue,
        LiberalAlpha = solved.LiberalAlpha,
        Rr = performance?.Rr,
        Power = performance?.Power,
        TimeToSignal = performance?.TimeToSignal,
        SampleSize = performance?.SampleSize,
    };
}
