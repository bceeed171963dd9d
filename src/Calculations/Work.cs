using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>Rough costs of calculations, before they are run. A Poisson critical value with limit T is about T units.</summary>
internal static class Work
{
    /// <summary>A critical value, and the performance at so many relative risks.</summary>
    public static double ToSolve(Design design, int risks) => ToSolve(design, design.Limit) * (1 + (risks / 4.0));

    /// <summary>The search for the smallest limit, and then the performance at so many relative risks.</summary>
    public static double ToSize(Design design, PowerGoal goal, int risks)
    {
        // A goal that makes no sense costs nothing: the solver refuses it at once.
        var sensible = goal.Rr > 0 && goal.Rr != design.NullRr
            && design.Tails != (goal.Rr > design.NullRr ? Tails.Lower : Tails.Upper) && goal.Power is > 0 and < 1;
        var limit = Math.Max(design.Limit, Math.Max(design.MinEvents / design.NullRr, sensible ? LikelyLimit(design, goal) : 0));
        var solves = design.Boundary == Boundary.Spending || design.Bias is not null ? 30 : 10;
        return ToSolve(design, Math.Min(limit, Design.MaxLimit)) * (solves + (risks / 4.0));
    }

    /// <summary>
    /// Looks that each have a ratio: each adds up the earlier ones, and moves the whole distribution of the count.
    /// </summary>
    public static double ToFollowRatios(Design design, int looks, int risks) =>
        looks * (looks + ((2 + risks) * Math.Sqrt(design.Limit)));

    private static double ToSolve(Design design, double limit)
    {
        var mean = design.Model == Model.Binomial ? limit : limit * design.NullRr;
        if (design.HistoricalEvents is { } history)
        {
            // Fitted to timings, up to the largest conditional design: few historical events spread the count.
            mean = Math.Min(mean, 2_000 * Math.Sqrt(history));
            mean *= 3 * Math.Pow(1 + (mean / history), 0.25);
        }

        var looks = design.GroupSizes switch { null => 0, [var size] => Math.Min(limit / size, 1e6), var sizes => sizes.Count };

        // Spending other than Wald's takes a step for each look, and none for each event.
        if (design is { Dispersion: > 1, Boundary: Boundary.Spending, Spending: not Spending.Wald })
        {
            mean /= Math.Sqrt(design.Dispersion);
        }

        // A bias takes about 100 recursions for each, over a boundary that is longer too.
        var curves = (design.Tails == Tails.Two ? 3 : 1) * (design.Spending == Spending.Wald ? 2 : 1);
        return curves * (100 + mean + (3 * looks)) * Math.Pow(design.Dispersion, 1.5) * (design.Bias is { Sd: > 0 } ? 200 : 1);
    }

    /// <summary>By the normal approximation, on the scale where each model's variance is constant.</summary>
    private static double LikelyLimit(Design design, PowerGoal goal)
    {
        double Scale(double rr) => design.Ratio is { } ratio ? Math.Asin(Math.Sqrt(rr / (rr + ratio))) : Math.Sqrt(rr);

        var deviations = Math.Sqrt(-2 * Math.Log(design.Alpha)) + Math.Max(0, Math.Log(goal.Power / (1 - goal.Power)) / 1.7);
        var limit = design.Dispersion * Math.Pow(deviations / (2 * (Scale(goal.Rr) - Scale(design.NullRr))), 2);

        // However long a conditional study runs, it knows no more than its history does.
        return design.HistoricalEvents is { } history ? limit / Math.Max(0, 1 - (limit * design.NullRr / history)) : limit;
    }
}
