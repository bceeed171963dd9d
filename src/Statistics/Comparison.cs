namespace Sequential.Statistics;

/// <summary>One choice of M and D at one true relative risk, among designs of equal alpha and power.</summary>
/// <param name="Design">The choice, with the smallest limit that attains the power.</param>
/// <param name="Performance">Its performance at the true relative risk.</param>
/// <param name="Quickest">Whether no other choice has a shorter time to signal at that relative risk.</param>
public sealed record Comparison(Design Design, Performance Performance, bool Quickest);
