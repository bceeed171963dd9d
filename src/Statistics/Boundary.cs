namespace Sequential.Statistics;

/// <summary>How a look's threshold is set.</summary>
public enum Boundary
{
    /// <summary>One critical value for the log likelihood ratio at every look.</summary>
    Flat,

    /// <summary>By each look, at most alpha × (fraction of the limit)^rho is spent.</summary>
    Spending,
}
