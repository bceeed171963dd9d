namespace Sequential.Statistics.Solver;

/// <summary>
/// A boundary as a staircase: a path signals in step i if it has <c>Thresholds[i]</c> events or more by <c>Times[i]</c>.
/// Steps count from 1, and <c>Times[0]</c> is 0.
/// </summary>
internal sealed class Steps(int capacity)
{
    public double[] Times { get; private set; } = new double[capacity + 1];

    public long[] Thresholds { get; private set; } = new long[capacity + 1];

    public int Count { get; private set; }

    /// <summary>From this step on a path signals the moment it reaches the threshold; before it, at the step's end.</summary>
    public int ContinuousFrom { get; set; } = int.MaxValue;

    public void Clear() => Count = 0;

    public void Add(double time, long threshold)
    {
        if (++Count == Times.Length)
        {
            Grow();
        }

        Times[Count] = time;
        Thresholds[Count] = threshold;
    }

    private void Grow()
    {
        var (times, thresholds) = (Times, Thresholds);
        (Times, Thresholds) = (new double[2 * Count], new long[2 * Count]);
        Array.Copy(times, Times, Count);
        Array.Copy(thresholds, Thresholds, Count);
    }
}
