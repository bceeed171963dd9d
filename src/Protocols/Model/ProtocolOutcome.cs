using System.Collections.ObjectModel;

namespace Sequential.Protocols;

/// <summary>An adverse event of a protocol.</summary>
public sealed record ProtocolOutcome
{
    public required string Name { get; init; }

    public required Place Place { get; init; }

    public string? Title { get; init; }

    public required RiskWindow RiskWindow { get; init; }

    /// <summary>Its own control windows, which take the place of those comparators'.</summary>
    public IReadOnlyDictionary<ComparatorKind, ControlWindow> ControlWindows { get; init; } =
        ReadOnlyDictionary<ComparatorKind, ControlWindow>.Empty;

    public bool NegativeControl { get; init; }

    /// <summary>The names of the products after which it is studied. Null for all of them.</summary>
    public IReadOnlyList<string>? Products { get; init; }

    public CodeSet Codes { get; init; } = CodeSet.Empty;

    /// <summary>The settings in which a record is an event. If there are none, every setting counts.</summary>
    public IReadOnlyList<CareSetting> Settings { get; init; } = [];

    /// <summary>Only counting needs it, so a protocol for sites' own sums may have none.</summary>
    public CleanWindow? CleanWindow { get; init; }

    public IReadOnlyList<Setting> Design { get; init; } = [];

    public string Label => Title ?? Name;

    public bool Follows(ProtocolProduct product) => Products is null || Products.Contains(product.Name);
}

public enum CareSetting
{
    Inpatient,
    Emergency,
    Outpatient,
}

/// <summary>The days after a record of an outcome on which its person is not at risk of it. Null days mean for ever.</summary>
public sealed record CleanWindow(int? Days)
{
    public static CleanWindow Ever { get; } = new(Days: null);
}
