namespace Sequential.Statistics;

/// <summary>What a binomial study does when each of its planned looks has a matching ratio of its own.</summary>
/// <param name="Analysis">Its performance. The attained alpha is what those looks use.</param>
/// <param name="Thresholds">The cases that signal an excess at each look. Null where none would.</param>
/// <param name="LowerThresholds">The same for a deficit.</param>
public sealed record PlannedRatios(PowerAnalysis Analysis, IReadOnlyList<long?> Thresholds, IReadOnlyList<long?> LowerThresholds);
