namespace Sequential.Statistics;

/// <summary>What ended the history behind a conditional design's baseline rate.</summary>
public enum History
{
    /// <summary>A date, as is usual. The number of historical events was then a matter of chance.</summary>
    FixedPeriod,

    /// <summary>Its last event: it was collected until a set number had been seen.</summary>
    FixedCount,
}
