namespace Sequential.Statistics;

/// <summary>How much alpha a spending boundary may have used by each fraction x of the limit.</summary>
public enum Spending
{
    /// <summary>Alpha × x^rho.</summary>
    Power,

    /// <summary>What the same design's continuous flat test would have used.</summary>
    Wald,

    /// <summary>Little at first, which keeps the most power for the end.</summary>
    ObrienFleming,

    /// <summary>Alpha × ln(1 + (e - 1) x).</summary>
    Pocock,

    /// <summary>Straight lines through the points of <see cref="Design.SpendingTable"/>.</summary>
    Table,
}

/// <summary>One point of a spending table.</summary>
/// <param name="Size">In the units of the limit.</param>
/// <param name="Alpha">The most that may be spent by then, in all.</param>
public sealed record SpendingPoint(double Size, double Alpha);
