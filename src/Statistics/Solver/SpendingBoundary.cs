namespace Sequential.Statistics.Solver;

/// <summary>The thresholds that alpha spending gives one tail at a design's planned looks, and the alpha that they use.</summary>
internal sealed record SpendingBoundary(Steps Steps, double Alpha)
{
    public static SpendingBoundary Of(Design design, Work work)
    {
        var (side, sizes) = (new Side(design), LookPlan.Sizes(design));
        var (budgets, steps) = (new AlphaBudget(side), new Steps(sizes.Length));
        var (alive, next, scratch) = (Band.AtZero(), new Band(), new Band());
        var (time, hint, spent) = (0.0, 0L, 0.0);
        foreach (var size in sizes)
        {
            work.Reached(steps.Count, sizes.Length);
            side.Null.Advance(alive, time, size, next, scratch);
            var budget = budgets.At(size);
            var threshold = budgets.Threshold(score => side.Tail(next, score), spent, budget, side.Least(size), size, hint);
            if (threshold is { } score)
            {
                (spent, hint) = (budgets.Spend(spent, side.Tail(next, score), budget), score);
            }

            steps.Add(size, side.Gate(threshold));
            side.Gate(threshold).Apply(next);
            (alive, next, time) = (next, alive, size);
        }

        work.EndPass();
        return new SpendingBoundary(steps, spent);
    }
}
