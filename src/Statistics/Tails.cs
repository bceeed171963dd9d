namespace Sequential.Statistics;

/// <summary>Which departures from the null can signal.</summary>
public enum Tails
{
    /// <summary>More events than expected.</summary>
    Upper,

    /// <summary>Fewer events than expected.</summary>
    Lower,

    /// <summary>Either, each with its own part of alpha.</summary>
    Two,
}
