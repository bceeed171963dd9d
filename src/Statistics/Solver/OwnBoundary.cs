namespace Sequential.Statistics.Solver;

/// <summary>A protocol's own thresholds for one tail.</summary>
internal static class OwnBoundary
{
    public static Steps Of(Side side)
    {
        var sizes = LookPlan.Sizes(side.Design);
        var steps = new Steps(sizes.Length);
        foreach (var (look, size) in sizes.Index())
        {
            steps.Add(size, side.Gate(Score(side, look)));
        }

        return steps;
    }

    /// <summary>The threshold of a real look, which may miss the planned ones.</summary>
    /// <remarks>
    /// Counts only rise, so the next planned threshold, or the last planned floor, adds no alpha. A look that has only just
    /// passed a planned one stands for it.
    /// </remarks>
    public static long? At(Side side, double[] planned, double lastSize, double size)
    {
        var found = Array.BinarySearch(planned, size);
        if (found >= 0)
        {
            return Score(side, found);
        }

        var next = ~found;
        if (side.IsLower || next == planned.Length)
        {
            return Score(side, next - 1);
        }

        var hasJustPassed = next > 0 && lastSize < planned[next - 1] && size - planned[next - 1] < planned[next] - size;
        return Score(side, hasJustPassed ? next - 1 : next);
    }

    private static long? Score(Side side, int look) =>
        look >= 0 && side.OwnCounts?[look] is { } count ? side.Mirror(count) : null;
}
