namespace Sequential.Surveillance;

/// <summary>What an option or a column holds. Each surface, such as a flag or a cell, has one way to take each kind.</summary>
public enum ValueKind
{
    Text,
    Name,
    Word,
    Truth,
    Whole,
    Number,

    /// <summary>A number that a file may also give as a percentage.</summary>
    Share,

    /// <summary>A number, or a fraction such as 60/42.</summary>
    Ratio,
    Period,
    Time,

    /// <summary>Days, each with a share, kept as text.</summary>
    Curve,
    Names,
    Numbers,
    Rates,
    SpendingTable,
    Thresholds,
}
