namespace Sequential.Statistics.Numerics;

internal static class CountSearch
{
    /// <summary>Stands for "no upper bound", with room to double without overflow.</summary>
    public const long Unbounded = 1L << 61;

    /// <summary>
    /// The least count from <paramref name="min"/> to <paramref name="max"/> that passes a test which all greater counts
    /// pass too, or one more than <paramref name="max"/> if none does. It is quickest when the answer is near the hint.
    /// </summary>
    public static long Least(long min, long max, long hint, Func<long, bool> passes)
    {
        long failing = min - 1, passing = max + 1;
        var next = Math.Max(min, Math.Min(hint, max));
        for (long stride = 1; passing - failing > 1; stride = Math.Min(2 * stride, Unbounded))
        {
            if (passes(next))
            {
                passing = next;
                next = Math.Max(passing - stride, failing + ((passing - failing) / 2));
            }
            else
            {
                failing = next;
                next = Math.Min(failing + stride, failing + ((passing - failing) / 2));
            }
        }

        return passing;
    }
}
