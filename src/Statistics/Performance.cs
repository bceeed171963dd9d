using System.Text.Json.Serialization;

namespace Sequential.Statistics;

/// <summary>How a design performs at one true relative risk. Times are in the units of the limit.</summary>
/// <param name="Rr">The true relative risk, against the baseline.</param>
/// <param name="Power">The chance of a signal.</param>
/// <param name="TimeToSignal">The mean time of a signal, given that there is one. Null if the power is below 1e-12.</param>
/// <param name="SampleSize">The mean time at which surveillance ends, by a signal or at the limit.</param>
public sealed record Performance(double Rr, double Power, double? TimeToSignal, double SampleSize)
{
    /// <summary>With two tails: the part of the power that is a signal of more events than expected.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PowerUpper { get; init; }

    /// <summary>With two tails: the part that is a signal of fewer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PowerLower { get; init; }

    /// <summary>With a limit in events and a continuous flat boundary: the mean number of events at a signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EventsToSignal { get; init; }

    /// <summary>For the same designs: the mean number of events at the end, which without a signal is the limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EventsAtEnd { get; init; }
}
