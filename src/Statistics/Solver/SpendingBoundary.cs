namespace Sequential.Statistics.Solver;

/// <summary>The thresholds that alpha spending gives one tail at a design's planned looks, and the alpha that they use.</summary>
internal sealed record SpendingBoundary(Steps Steps, double Alpha)
{
    public static SpendingBoundary Of(Design design, Work work)
    {
        var side = new Side(design);
        var sizes = LookPlan.Sizes(design);
        var budgets = new AlphaBudget(side);
        var steps = new Steps(sizes.Length);
        var alive = Band.AtZero();
        var next = new Band();
        var scratch = new Band();
        var time = 0.0;
        var hint = 0L;
        var spent = 0.0;
        foreach (var size in sizes)
        {
            work.Reached(steps.Count, sizes.Length);
            side.Null.Advance(alive, time, size, next, scratch);
            var budget = budgets.At(size);
            var threshold = budgets.Threshold(score => side.Tail(next, score), spent, budget, side.Least(size), size, hint);
            if (threshold is { } score)
            {
                spent = budgets.Spend(spent, side.Tail(next, score), budget);
                hint = score;
            }

            steps.Add(size, side.Gate(threshold));
            side.Gate(threshold).Apply(next);
            (alive, next) = (next, alive);
            time = size;
        }

        work.EndPass();
        return new SpendingBoundary(steps, spent);
    }
}
