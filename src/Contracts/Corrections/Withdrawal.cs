using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>Names reports that should never have been sent. Each member that is given narrows them, and one must be.</summary>
public sealed record Withdrawal
{
    /// <summary>The version in a submission's receipt. Without it, reports are withdrawn from every submission so far.</summary>
    [JsonConverter(typeof(CountConverter))]
    public long? Version { get; init; }

    /// <summary>The versions of further submissions, to be withdrawn in the same step as that of <see cref="Version"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<long>? AlsoVersions { get; init; }

    /// <summary>Only the reports of this period.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Period { get; init; }

    /// <summary>Only the reports of this site.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Site { get; init; }

    /// <summary>Only the reports of this stratum.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Stratum { get; init; }

    /// <summary>Why, for the record. Required.</summary>
    public string? Reason { get; init; }

    /// <summary>The code that a dry run gave. With it, the withdrawal is refused unless it names the same reports.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Confirmation { get; init; }
}
