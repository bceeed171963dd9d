namespace Sequential.Statistics;

/// <summary>The days on which events are most out of line with an even spread.</summary>
/// <param name="First">The first of those days, counted from 1.</param>
/// <param name="Last">The last of them.</param>
/// <param name="Observed">The events on those days.</param>
/// <param name="Expected">Their share of all the events, if those were spread evenly.</param>
/// <param name="Llr">The log likelihood ratio of that excess.</param>
/// <param name="PValue">The chance that an even spread gives any window of days so large an LLR. It is good to 2%.</param>
public sealed record Cluster(int First, int Last, long Observed, double Expected, double Llr, double PValue);
