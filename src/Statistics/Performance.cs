namespace Sequential.Statistics;

/// <summary>How a design performs at one true relative risk. Times are in the units of the limit.</summary>
/// <param name="Rr">The true relative risk, against the baseline.</param>
/// <param name="Power">The chance of a signal.</param>
/// <param name="TimeToSignal">The mean time of a signal, given that there is one. Null if the power is below 1e-12.</param>
/// <param name="SampleSize">The mean time at which surveillance ends, by a signal or at the limit.</param>
public sealed record Performance(double Rr, double Power, double? TimeToSignal, double SampleSize);
