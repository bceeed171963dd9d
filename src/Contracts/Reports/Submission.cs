using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>A batch of reports for one study, applied whole or not at all.</summary>
public sealed record Submission
{
    /// <summary>The sender's name for this batch, unique within the study. With it, sending again is always safe.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Id { get; init; }

    /// <summary>The study's name. Optional over HTTP, where the URL gives it.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? Study { get; init; }

    /// <summary>In place of a study: the protocol in which each report finds its own, by its product and outcome.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Protocol { get; init; }

    /// <summary>Whether the counts are running totals for their site and stratum. False when absent.</summary>
    public bool? Cumulative { get; init; }

    /// <summary>When the counts were extracted. An older extract never replaces a newer one.</summary>
    public DateTimeOffset? ExtractedAt { get; init; }

    /// <summary>Whether each site's extraction is whole, so that a row which it no longer has becomes zero.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? WholeExtraction { get; init; }

    /// <summary>The sites whose extractions an analyst lets stand, although they are flagged.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Acceptance? Accepted { get; init; }

    /// <summary>The calendar of periods that are weeks. ISO when absent. A study keeps to one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WeekCalendar? Weeks { get; init; }

    /// <summary>Whether to refuse the submission if it would get a warning. False when absent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Strict { get; init; }

    /// <summary>The checks to overrule, such as <c>future</c>. They then neither warn nor refuse.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Allow { get; init; }

    /// <summary>
    /// From 1 to 250,000 reports, in any order. Those of several extractions are applied in the order of their times.
    /// </summary>
    public IReadOnlyList<Report>? Reports { get; init; }

    /// <summary>The days after the dose on which events began. With these or reviews, a submission needs no reports.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Onsets>? Onsets { get; init; }

    /// <summary>What the sites' chart reviews have found so far. Dated counts that are all zero are passed over.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReviewedCases>? ReviewedCases { get; init; }

    /// <summary>What the names of its strata are made of, so that the study can be shown by each part.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StratumParts? StratumParts { get; init; }
}
