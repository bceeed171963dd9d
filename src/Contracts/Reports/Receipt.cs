using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>What a submission did. It is given only once that is durable.</summary>
public sealed record Receipt
{
    /// <summary>Whether this submission's id had been received before. All its reports then count as unchanged.</summary>
    public bool Duplicate { get; init; }

    /// <summary>Reports that were new.</summary>
    public int Added { get; init; }

    /// <summary>Reports that replaced other values.</summary>
    public int Revised { get; init; }

    /// <summary>Those of the revised that only grew, as a window elapsed or late events came in. They are new data.</summary>
    public int Grown { get; init; }

    /// <summary>Binomial rows with an empty arm, which tell nothing. Their events are not counted.</summary>
    public int LeftOut { get; init; }

    /// <summary>Reports that changed no count.</summary>
    public int Unchanged { get; init; }

    /// <summary>Those of the unchanged whose values differ, but come from an older extract than the stored ones.</summary>
    public int Stale { get; init; }

    /// <summary>Reports that are kept, but do not count until their windows have passed. Absent if none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Open { get; init; }

    /// <summary>Reports that are kept, but do not count because their site is left out. Absent if none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Excluded { get; init; }

    /// <summary>The study's status afterwards.</summary>
    public StudyStatus Status { get; init; }

    /// <summary>The study's version afterwards.</summary>
    public long Version { get; init; }

    /// <summary>The sites that the study had not heard of before.</summary>
    public IReadOnlyList<string> NewSites { get; init; } = [];

    /// <summary>The strata that the study had not heard of before.</summary>
    public IReadOnlyList<string> NewStrata { get; init; } = [];

    /// <summary>What was stored although it may be a mistake.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    private (bool, int, int, int, int, int, int, int, int, StudyStatus, long) Figures =>
        (Duplicate, Added, Revised, Grown, LeftOut, Unchanged, Stale, Open, Excluded, Status, Version);

    /// <summary>Whether two receipts say the same.</summary>
    public bool Equals(Receipt? other) =>
        other is not null && Figures == other.Figures && NewSites.SequenceEqual(other.NewSites)
            && NewStrata.SequenceEqual(other.NewStrata)
        && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures.GetHashCode();
}
