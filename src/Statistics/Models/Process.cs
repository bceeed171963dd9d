namespace Sequential.Statistics.Models;

/// <summary>How the count grows at one relative risk. Time is in the units of the limit.</summary>
internal abstract class Process
{
    /// <summary>Carries a distribution of counts forward in time. <paramref name="scratch"/> is overwritten.</summary>
    public abstract void Advance(Band counts, double from, double to, Band result, Band scratch);
}
