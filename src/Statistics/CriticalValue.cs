namespace Sequential.Statistics;

/// <summary>The critical value of a design, and the alpha that it attains.</summary>
/// <param name="Value">
/// A look signals when its LLR is this or more. Round it up, never down. Null for a spending boundary, which has none.
/// </param>
/// <param name="AttainedAlpha">
/// The exact chance of a false signal, never above the design's alpha. For spending without planned looks it is that bound.
/// </param>
/// <param name="Conservative">Whether alpha jumps over the target, so that the value lies just above the jump.</param>
/// <param name="LiberalValue">At a jump, a value just below it; otherwise null.</param>
/// <param name="LiberalAlpha">At a jump, the alpha of the liberal value, which is above the target; otherwise null.</param>
public sealed record CriticalValue(
    double? Value, double AttainedAlpha, bool Conservative, double? LiberalValue, double? LiberalAlpha);
