using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>What a look concluded.</summary>
public enum Decision
{
    /// <summary>No test yet: nothing is expected so far, or the delay has not passed.</summary>
    Waiting,

    /// <summary>Tested, without a signal.</summary>
    Continue,

    /// <summary>The null hypothesis is rejected: an alert that calls for investigation, not proof of harm.</summary>
    Signal,

    /// <summary>The last test, without a signal.</summary>
    LimitReached,

    /// <summary>Data after a signal or after the limit, kept without a test.</summary>
    FollowUp,
}

/// <summary>Which way a signal's count departed from what was expected.</summary>
[JsonConverter(typeof(WordConverter<Direction>))]
public enum Direction
{
    /// <summary>More events than expected.</summary>
    Upper,

    /// <summary>Fewer events than expected, which is no sign of harm.</summary>
    Lower,
}

/// <summary>
/// One analysis of everything counted so far. A revision never rewrites a look, but a withdrawal can supersede it.
/// </summary>
public sealed record Look
{
    /// <summary>Counts from 1.</summary>
    [JsonPropertyName("look")]
    public required int Number { get; init; }

    /// <summary>The latest period counted.</summary>
    public required string Period { get; init; }

    /// <summary>The last day of the cycle that it tests. Absent if it was taken for a period.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Cycle { get; init; }

    /// <summary>The date that its data run through, which is that of the latest extraction counted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Through { get; init; }

    /// <summary>The cumulative events (binomial: cases).</summary>
    public required long Observed { get; init; }

    /// <summary>The cumulative events expected at a relative risk of 1.</summary>
    public required decimal Expected { get; init; }

    /// <summary>Binomial: the cumulative cases.</summary>
    public long? Cases { get; init; }

    /// <summary>Binomial: the cumulative controls.</summary>
    public long? Controls { get; init; }

    /// <summary>The estimated relative risk; null where it is undefined or infinite.</summary>
    public double? Rr { get; init; }

    /// <summary>The lower end of the exact 95% interval, not adjusted for repeated looks.</summary>
    public double? RrLower { get; init; }

    /// <summary>The upper end of the exact 95% interval, not adjusted for repeated looks.</summary>
    public double? RrUpper { get; init; }

    /// <summary>The log likelihood ratio against the design's null.</summary>
    public required double Llr { get; init; }

    /// <summary>The least cumulative count that would signal an excess here; null where none could.</summary>
    public long? EventsToSignal { get; init; }

    /// <summary>The greatest cumulative count that would signal a deficit here; absent where none could.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? LowerEventsToSignal { get; init; }

    /// <summary>The exact chance under the null that this study's looks would have signalled by now.</summary>
    public required double AlphaSpent { get; init; }

    /// <summary>What the look concluded.</summary>
    public required Decision Decision { get; init; }

    /// <summary>Which way the count departed, if this look signalled.</summary>
    [JsonIgnore]
    public Direction Direction => Observed <= LowerEventsToSignal ? Direction.Lower : Direction.Upper;
}
