namespace Sequential.Statistics;

/// <summary>How a look's threshold is set.</summary>
public enum Boundary
{
    /// <summary>One critical value for the log likelihood ratio at every look.</summary>
    Flat,

    /// <summary>Each look has the threshold that keeps the alpha spent within a budget.</summary>
    Spending,
}
