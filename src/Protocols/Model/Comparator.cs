namespace Sequential.Protocols;

public enum ComparatorKind
{
    /// <summary>The events that a baseline rate leads one to expect.</summary>
    Historical,

    /// <summary>The same people's events in a control window.</summary>
    Self,

    /// <summary>The events, on the same days, of people who are then in their control window.</summary>
    Concurrent,
}

/// <summary>What a protocol compares the events in a risk window with.</summary>
public sealed record Comparator
{
    public required ComparatorKind Kind { get; init; }

    public required Place Place { get; init; }

    public string Name => Kind.Word();

    /// <summary>Self and concurrent only. Null if every outcome has its own.</summary>
    public ControlWindow? ControlWindow { get; init; }

    /// <summary>Historical only: the path of a table of published rates, as it was written.</summary>
    public string? Rates { get; init; }

    /// <summary>Historical only: the days over which the sites count a baseline. Empty with published rates.</summary>
    public IReadOnlyList<DateRange> Ranges { get; init; } = [];

    /// <summary>A counted baseline has only the risk days after doses of these codes, if there are any.</summary>
    public CodeSet? After { get; init; }

    /// <summary>Whether each site keeps its own counted rates.</summary>
    public bool BySite { get; init; }

    public IReadOnlyList<Setting> Design { get; init; } = [];

    public bool IsCounted => Ranges.Count > 0;
}

/// <summary>Days from one to another, both included.</summary>
public sealed record DateRange(DateOnly From, DateOnly To);
