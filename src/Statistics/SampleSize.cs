namespace Sequential.Statistics;

/// <summary>The shortest design that attains a power.</summary>
/// <param name="Design">The design, with the limit that was found.</param>
/// <param name="CriticalValue">Its critical value.</param>
/// <param name="Performance">Its performance at the relative risk that it was sized for.</param>
public sealed record SampleSize(Design Design, CriticalValue CriticalValue, Performance Performance)
{
    /// <summary>The limit that was found.</summary>
    public double Limit => Design.Limit;
}
