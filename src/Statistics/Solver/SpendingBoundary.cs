namespace Sequential.Statistics.Solver;

/// <summary>The thresholds that alpha spending gives at a design's planned looks, and the alpha that they use.</summary>
internal sealed record SpendingBoundary(Steps Steps, double Alpha)
{
    public static SpendingBoundary Of(Design design, Work work)
    {
        var process = CountProcess.UnderNull(design);
        var sizes = LookPlan.Sizes(design);
        var steps = new Steps(sizes.Length);
        var (alive, next, scratch) = (Band.AtZero(), new Band(), new Band());
        var (time, threshold, spent) = (0.0, 0L, 0.0);
        foreach (var size in sizes)
        {
            work.Reached(steps.Count, sizes.Length);
            process.Advance(alive, time, size, next, scratch);
            var (budget, most) = (AlphaBudget.At(design, size), process.MostEvents(size));
            threshold = AlphaBudget.Threshold(next.MassFrom, spent, budget, design.MinEvents, most, hint: threshold);
            spent = AlphaBudget.Settle(spent + next.MassFrom(threshold), budget);
            steps.Add(size, threshold);
            next.DropFrom(threshold);
            next.Trim();
            (alive, next, time) = (next, alive, size);
        }

        work.EndPass();
        return new SpendingBoundary(steps, spent);
    }
}
