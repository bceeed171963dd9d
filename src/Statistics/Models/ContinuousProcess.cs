namespace Sequential.Statistics.Models;

/// <summary>A process whose events come at any moment, so that it can be watched continuously.</summary>
/// <param name="rr">The relative risk.</param>
internal abstract class ContinuousProcess(double rr) : CountProcess
{
    /// <summary>Events per unit of time.</summary>
    public double Rr { get; } = rr;

    /// <summary>The derivative in time of whichever LLR is above 0.</summary>
    public abstract double LlrSlope(double time, long count);

    /// <summary>The time from reaching the threshold to the end of a step, summed over the paths that do so in it.</summary>
    public virtual double TimeSinceCrossing(Band before, Band after, double from, double to, long threshold)
    {
        var sum = 0.0;
        var mass = after.Mass;
        for (var count = Math.Max(threshold + 1, after.Low); count < after.End; count++)
        {
            sum += mass[(int)(count - after.Low)] * TimeSince(threshold, to, count);
        }

        return sum;
    }

    /// <summary>
    /// A weight for paths that end a step with <paramref name="count"/> events. Averaged over all counts from the threshold
    /// up, it is exactly the mean time from reaching the threshold to the end of the step (by optional stopping).
    /// </summary>
    protected abstract double TimeSince(long threshold, double time, long count);
}
