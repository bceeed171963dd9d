using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>How one site's extraction differs from what a study had of that site. The data-quality checks read it.</summary>
/// <remarks>In a binomial study, events are cases and controls together.</remarks>
public sealed record SiteChange
{
    /// <summary>Null for reports that name no site.</summary>
    public string? Site { get; init; }

    /// <summary>The extraction's date.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>The last day of its cycle.</summary>
    public required DateOnly Cycle { get; init; }

    /// <summary>The site's events before it.</summary>
    public long EventsBefore { get; init; }

    /// <summary>The events that it adds in periods that the site had not reported.</summary>
    public long NewEvents { get; init; }

    /// <summary>The change of events in periods that the site had reported. It is negative if they fell.</summary>
    public long RestatedEvents { get; init; }

    /// <summary>The part of that change which lies in periods that were complete.</summary>
    public long LateEvents { get; init; }

    /// <summary>The most events that one of the site's earlier extractions added to complete periods.</summary>
    public long MostLateEventsBefore { get; init; }

    /// <summary>The site's expected events before it. In a binomial study these are doses, or 0 if none are given.</summary>
    public decimal SizeBefore { get; init; }

    /// <summary>What it adds to that size.</summary>
    public decimal SizeAdded { get; init; }

    /// <summary>The doses, person-time or expected events that the rows which it restates had before.</summary>
    public decimal RestatedExposure { get; init; }

    /// <summary>The change in that exposure. It is negative if exposure fell.</summary>
    public decimal ExposureChange { get; init; }

    /// <summary>How many rows it restates.</summary>
    public int RestatedRows { get; init; }

    /// <summary>How many rows it lacks that the site's extraction before it had.</summary>
    public int MissingRows { get; init; }

    /// <summary>Why an analyst let it stand although it was flagged. Absent if none did.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? AcceptedBecause { get; init; }
}

/// <summary>An analyst's word that the extractions of some sites are right, although they are flagged.</summary>
/// <param name="Sites">The sites.</param>
/// <param name="Reason">Why, for the record.</param>
public sealed record Acceptance(IReadOnlyList<string> Sites, string Reason);
