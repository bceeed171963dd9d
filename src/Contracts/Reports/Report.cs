using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>The counts of one site and stratum in one period.</summary>
/// <remarks>
/// Poisson and conditional studies take <see cref="Observed"/> with <see cref="Expected"/>, or with doses or person-time.
/// Binomial studies take <see cref="Cases"/> and <see cref="Controls"/>. Those of one site, stratum and period that
/// differ in <see cref="Ratio"/> form one report, which is revised as a whole.
/// </remarks>
public sealed record Report
{
    /// <summary>
    /// A whole number, a year, <c>2024-02-15</c>, <c>2024-W07</c>, <c>2024-02</c> or <c>2024-Q1</c>; one kind per study.
    /// </summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Period { get; init; }

    /// <summary>The data partner. Required when the study lists its sites.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Site { get; init; }

    /// <summary>The age group or other stratum, if the site splits its counts.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Stratum { get; init; }

    /// <summary>Only in a submission that names a protocol: the vaccine or drug, where the protocol has several.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Product { get; init; }

    /// <summary>Only in a submission that names a protocol: the dose's number, or <c>all</c>.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Dose { get; init; }

    /// <summary>Only in a submission that names a protocol: the adverse event, where the protocol has several.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Outcome { get; init; }

    /// <summary>
    /// Only in a submission that names a protocol: <c>self</c> or <c>concurrent</c>, where the protocol has both.
    /// </summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Comparator { get; init; }

    /// <summary>The adverse events seen.</summary>
    [JsonConverter(typeof(CountConverter))]
    public long? Observed { get; init; }

    /// <summary>The events expected at the baseline rate.</summary>
    public decimal? Expected { get; init; }

    /// <summary>Doses or person-time, in the unit of the study's baseline rates. Binomial: that of the exposed arm.</summary>
    public decimal? Exposed { get; init; }

    /// <summary>The doses given in the period. Beside another measure of exposure they serve only for figures per dose.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Doses { get; init; }

    /// <summary>The days at risk.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? PersonDays { get; init; }

    /// <summary>The years at risk, of 365.25 days.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? PersonYears { get; init; }

    /// <summary>The share of the expected events that could be known by now, from 0 to 1. 1 when absent.</summary>
    public decimal? Completeness { get; init; }

    /// <summary>Binomial: the events in the risk window or among the exposed.</summary>
    [JsonConverter(typeof(CountConverter))]
    public long? Cases { get; init; }

    /// <summary>Binomial: the events in the control window or among the unexposed.</summary>
    [JsonConverter(typeof(CountConverter))]
    public long? Controls { get; init; }

    /// <summary>Binomial: controls per case under the null, where it is not the design's. At 0 the set is left out.</summary>
    public double? Ratio { get; init; }

    /// <summary>Binomial: the exposure of the control arm. With <see cref="Exposed"/> it gives the ratio.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? ControlExposed { get; init; }

    /// <summary>When the site extracted these counts, if not at the submission's time. For doses, the last day covered.</summary>
    public DateTimeOffset? ExtractedAt { get; init; }
}
