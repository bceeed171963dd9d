namespace Sequential.Statistics;

/// <summary>A design's critical value, and its performance at several relative risks.</summary>
/// <param name="CriticalValue">The critical value, solved once.</param>
/// <param name="Results">One result for each relative risk, in the order given.</param>
public sealed record PowerAnalysis(CriticalValue CriticalValue, IReadOnlyList<Performance> Results);
