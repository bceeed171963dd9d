using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

[JsonConverter(typeof(WordConverter<ReportEffect>))]
public enum ReportEffect
{
    Added,
    Revised,

    /// <summary>The same values from a newer extract, whose time now guards them against older ones.</summary>
    Confirmed,

    /// <summary>Other values from an older extract: kept in the log, never counted.</summary>
    Stale,
}

/// <summary>The part of a binomial report that has one matching ratio.</summary>
public sealed record RatioGroup(double Ratio, long Cases, long Controls);

/// <summary>A report as the log keeps it: what was sent, in its one spelling, and what came of it.</summary>
public sealed record ReceivedReport
{
    public required string Period { get; init; }

    public string? Site { get; init; }

    public string? Stratum { get; init; }

    public long? Observed { get; init; }

    /// <summary>As sent, or as worked out from the members below.</summary>
    public decimal? Expected { get; init; }

    public decimal? Exposed { get; init; }

    /// <summary>The expected count as sent, where completeness or doses came with it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? FullExpected { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Doses { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? PersonDays { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? PersonYears { get; init; }

    public decimal? Completeness { get; init; }

    public long? Cases { get; init; }

    public long? Controls { get; init; }

    /// <summary>As sent, or the design's. Null if there are <see cref="Groups"/>.</summary>
    public double? Ratio { get; init; }

    /// <summary>The parts of a report that has several ratios, in their order. The cases and controls are their sums.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RatioGroup>? Groups { get; init; }

    public DateTimeOffset? ExtractedAt { get; init; }

    public required ReportEffect Effect { get; init; }

    /// <summary>What, sent again, would be received as this report.</summary>
    internal IEnumerable<Report> AsSent() =>
        Groups?.Select((group, index) =>
            Whole() with
            {
                Cases = group.Cases,
                Controls = group.Controls,
                Ratio = group.Ratio,
                Doses = index == 0 ? Doses : null,
            })
        ?? [Whole()];

    private Report Whole() => new()
    {
        Period = Period,
        Site = Site,
        Stratum = Stratum,
        Observed = Observed,
        Expected = FullExpected ?? ((Exposed ?? Doses ?? PersonDays ?? PersonYears) is null ? Expected : null),
        Exposed = Exposed,
        Doses = Doses,
        PersonDays = PersonDays,
        PersonYears = PersonYears,
        Completeness = Completeness,
        Cases = Cases,
        Controls = Controls,
        Ratio = Ratio,
        ExtractedAt = ExtractedAt,
    };
}
