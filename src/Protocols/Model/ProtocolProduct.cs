using System.Globalization;

namespace Sequential.Protocols;

/// <summary>A vaccine or drug of a protocol.</summary>
public sealed record ProtocolProduct
{
    public required string Name { get; init; }

    public required Place Place { get; init; }

    public string? Title { get; init; }

    /// <summary>The dose choices that get studies. Null stands for all doses.</summary>
    public required IReadOnlyList<int?> Doses { get; init; }

    /// <summary>The doses expected of each numbered dose: one entry without a stratum, or one for each stratum.</summary>
    public IReadOnlyList<PlannedDoses> PlannedDoses { get; init; } = [];

    public CodeSet Codes { get; init; } = CodeSet.Empty;

    /// <summary>A record fewer than this many days after the last dose is a repeat of it.</summary>
    public required int MinGap { get; init; }

    /// <summary>Doses before this day are passed over when doses are numbered.</summary>
    public DateOnly? NumberedFrom { get; init; }

    /// <summary>The names of other products whose doses count in the numbering too.</summary>
    public IReadOnlyList<string> NumberedWith { get; init; } = [];

    public IReadOnlyList<Setting> Design { get; init; } = [];

    public string Label => Title ?? Name;

    /// <summary>As in "Vaccine A, dose 2". All doses are named only beside numbered ones.</summary>
    public string WithDose(int? dose)
    {
        if (dose is not null)
        {
            return string.Create(CultureInfo.InvariantCulture, $"{Label}, dose {dose}");
        }

        return Doses.Count > 1 ? $"{Label}, all doses" : Label;
    }
}

/// <summary>The doses that a season is expected to bring in a stratum, or in all strata if it is null.</summary>
public sealed record PlannedDoses(string? Stratum, long Doses, Place Place);
