using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>One site's events so far in one stratum, by the day after the dose on which they began.</summary>
/// <remarks>A site's onsets of one extraction replace all its earlier ones. They never change a study's test.</remarks>
public sealed record Onsets
{
    /// <summary>The site. Absent in a study without sites.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Site { get; init; }

    /// <summary>The stratum. Absent if they are not split.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Stratum { get; init; }

    /// <summary>When they were extracted. By default, when their submission was.</summary>
    public DateTimeOffset? ExtractedAt { get; init; }

    /// <summary>The events of day 1, day 2 and so on, for as many days as every dose was followed: from 2 to 1,000.</summary>
    public IReadOnlyList<long>? EventsByDay { get; init; }
}

/// <summary>When after the dose a study's events began, over all the sites that have sent their onsets.</summary>
/// <param name="EventsByDay">From day 1, for the days that every one of those sites followed.</param>
/// <param name="MissingSites">The sites that have reports but sent no onsets.</param>
/// <param name="Cluster">For a signal of more events than expected: the days on which they bunch most, if they do on any.</param>
public sealed record OnsetFigures(IReadOnlyList<long> EventsByDay, IReadOnlyList<string> MissingSites, Cluster? Cluster);
