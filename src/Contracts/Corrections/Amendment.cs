using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>Changes one of a study's sites, its baseline rates and, under a spending boundary, its limit.</summary>
public sealed record Amendment
{
    /// <summary>Sites to take reports from, and to wait for.</summary>
    public IReadOnlyList<string>? AddSites { get; init; }

    /// <summary>Sites to stop waiting for. Their reports stay, and they may still send late ones.</summary>
    public IReadOnlyList<string>? DropSites { get; init; }

    /// <summary>Sites whose events and expected counts no longer count, now or in later extractions.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? LeaveOutSites { get; init; }

    /// <summary>The first period to which a change of sites applies. By default, all that no look has counted.</summary>
    [JsonConverter(typeof(TextOrNumberConverter))]
    public string? From { get; init; }

    /// <summary>Rates to add, or to correct in every period. The other strata keep theirs.</summary>
    public IReadOnlyList<BaselineRate>? BaselineRates { get; init; }

    /// <summary>The new limit of a spending study. What was spent stays spent, and the rest of alpha is spread anew.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Limit { get; init; }

    /// <summary>Why, for the record. Required.</summary>
    public string? Reason { get; init; }
}
