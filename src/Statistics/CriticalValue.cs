namespace Sequential.Statistics;

/// <summary>The critical value of a design, and the alpha that it attains.</summary>
/// <param name="Value">
/// A look signals when its LLR is this or more. Round it up, never down. With two tails it is the upper one's. Null for a
/// spending boundary or own thresholds, which have none.
/// </param>
/// <param name="AttainedAlpha">
/// The exact chance of a false signal. Only own thresholds can take it above the design's alpha. For spending without
/// planned looks it is that bound.
/// </param>
/// <param name="Conservative">Whether alpha jumps over the target, so that the value lies just above the jump.</param>
/// <param name="LiberalValue">At a jump, a value just below it; otherwise null.</param>
/// <param name="LiberalAlpha">At a jump, the alpha of the liberal value, which is above the target; otherwise null.</param>
public sealed record CriticalValue(
    double? Value, double AttainedAlpha, bool Conservative, double? LiberalValue, double? LiberalAlpha)
{
    /// <summary>With two tails, the lower one's own value and the alpha that it attains alone. Otherwise null.</summary>
    public CriticalValue? Lower { get; init; }
}
