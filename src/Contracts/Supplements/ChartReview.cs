using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>One side of a binomial study.</summary>
[JsonConverter(typeof(WordConverter<Arm>))]
public enum Arm
{
    /// <summary>The events in the risk window, or among the exposed.</summary>
    Cases,

    /// <summary>The events that those are compared with.</summary>
    Controls,
}

/// <summary>What the review of medical charts has found so far. The latest counts for each site and arm stand.</summary>
public sealed record ReviewedCases
{
    /// <summary>The site. Absent for counts of the whole study.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Site { get; init; }

    /// <summary>Required in a binomial study, and absent in any other.</summary>
    public Arm? Arm { get; init; }

    /// <summary>The coded events that the charts confirmed. Required.</summary>
    public long? Confirmed { get; init; }

    /// <summary>The coded events that the charts rejected. Required.</summary>
    public long? Rejected { get; init; }

    /// <summary>The share of the baseline's events that are real, above 0 and at most 1. It holds for the whole study.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BaselinePpv { get; init; }

    /// <summary>For counts that come with an extraction, its date. By default, that of their submission.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ExtractedAt { get; init; }
}

/// <summary>How the coded events of a study, or of one of its arms, stand in chart review.</summary>
/// <param name="Confirmed">Those that the charts confirmed.</param>
/// <param name="Rejected">Those that the charts rejected.</param>
/// <param name="Pending">All the others that are counted.</param>
public sealed record ReviewTally(long Confirmed, long Rejected, long Pending);

/// <summary>What a study's relative risk would be on confirmed events. Its test always counts the coded ones.</summary>
/// <remarks>A relative risk is null where it is undefined or infinite.</remarks>
public sealed record ChartReview
{
    /// <summary>The events, or in a binomial study the cases.</summary>
    public required ReviewTally Events { get; init; }

    /// <summary>Binomial only: the controls.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReviewTally? Controls { get; init; }

    /// <summary>If every pending event is rejected.</summary>
    public double? RrIfRejected { get; init; }

    /// <summary>If pending events are confirmed at the share found so far. Each arm has its own share.</summary>
    public double? RrAtShareFound { get; init; }

    /// <summary>If every pending event is confirmed.</summary>
    public double? RrIfConfirmed { get; init; }
}
