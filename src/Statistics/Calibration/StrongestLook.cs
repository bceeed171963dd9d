namespace Sequential.Statistics;

/// <summary>A study's largest LLR, and the limit against which its p-value is to be worked out.</summary>
/// <param name="Llr">0 if no look has had an excess that the design would test.</param>
/// <param name="Limit">The design's, unless the LLR is that of the look that passed it. Then it is that look's size.</param>
public sealed record StrongestLook(double Llr, double Limit);
