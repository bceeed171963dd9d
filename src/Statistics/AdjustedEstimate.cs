namespace Sequential.Statistics;

/// <summary>What a study that has ended says, allowing for the looks that it took. An infinite value is null.</summary>
/// <param name="PValue">For the design's tails. It is never given as less than <see cref="SequentialPValue.Floor"/>.</param>
/// <param name="Rr">The median-unbiased relative risk.</param>
/// <param name="RrLower">The lower end of its interval.</param>
/// <param name="RrUpper">The upper end.</param>
public sealed record AdjustedEstimate(double PValue, double? Rr, double RrLower, double? RrUpper);
