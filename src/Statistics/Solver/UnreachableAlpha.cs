using static System.FormattableString;

namespace Sequential.Statistics.Solver;

/// <summary>Refusals of designs that are too short for their alpha, with the limit that would do.</summary>
internal static class UnreachableAlpha
{
    /// <summary>Even the lowest critical value gives less than alpha.</summary>
    public static DesignException TooHigh(Design design, Work work)
    {
        var largest = LargestAlpha(design, work);
        var cause = CanSignal(design)
            ? Invariant($"Alpha {design.Alpha} cannot be reached: with a limit of {design.Limit} and a minimum of ")
                + Invariant($"{design.MinEvents} event{(design.MinEvents == 1 ? "" : "s")}, ")
                + $"the largest attainable alpha is {Show(largest)}."
            : WhyNeverSignals(design, largest);
        return Refuse(design, cause, largest, work);
    }

    /// <summary>Every test that could signal has more than alpha.</summary>
    public static DesignException NeverSignals(Design design, Work work)
    {
        var largest = LargestAlpha(design, work);
        return Refuse(design, WhyNeverSignals(design, largest), largest, work);
    }

    public static DesignException OfOneTail(Design design, Design tail, double largest, Work work) => Refuse(
        design,
        Invariant($"With a limit of {design.Limit}, the {(tail.Tails == Tails.Lower ? "lower" : "upper")} tail has no test ")
            + Invariant($"at its part of alpha, {tail.Alpha:G6}."),
        largest,
        work);

    /// <summary>Evidence can run out: at most every event is a case, and at least there is none.</summary>
    public static bool CanSignal(Design design) => (design.Model != Model.Binomial && design.Tails == Tails.Upper)
        || (!LacksEvents(design) && AlphaBudget.Settle(MostExtreme(design), design.Alpha) <= design.Alpha);

    /// <summary>Whether the design has a test at all. A spending boundary need not use all of its alpha.</summary>
    public static bool Works(Design design, Work work) => Array.TrueForAll(design.Sides(), tail => CanSignal(tail)
        && (tail is { Boundary: Boundary.Spending, Spending: not Spending.Wald }
            || LargestAlpha(tail.IsFlat ? tail : tail.ContinuousAndFlat(), work) >= tail.Alpha));

    private static double LargestAlpha(Design design, Work work) => new CriticalValueSearch(design, work).LargestAlpha();

    private static bool LacksEvents(Design design) => design.Model == Model.Binomial && design.MinEvents > design.Limit;

    private static double MostExtreme(Design design)
    {
        if (design is { Tails: Tails.Lower, Ratio: { } ratio })
        {
            return Math.Pow(ratio / (design.NullRr + ratio), design.Limit);
        }

        if (design.Tails == Tails.Lower)
        {
            return 1 - Math.Exp(CountProcess.UnderNull(design).Between(0, design.Limit, 0).LogTail(1));
        }

        return design.Bias?.Average(logBias => At(design.NullRr * Math.Exp(logBias)), (long)design.Limit, Bias.Exact)
            ?? At(design.NullRr);

        double At(double rr) => Math.Pow(rr / (rr + design.Ratio.GetValueOrDefault()), design.Limit);
    }

    private static string WhyNeverSignals(Design design, double largest) =>
        Invariant($"Alpha {design.Alpha} cannot be reached, and this design could never signal: {Obstacle(design)} ")
        + $"With the lowest critical value, the largest attainable alpha is {Show(largest)}.";

    private static string Obstacle(Design design)
    {
        var isLower = design.Tails == Tails.Lower;
        if (LacksEvents(design))
        {
            return Invariant($"the minimum of {design.MinEvents} {(isLower ? "controls" : "cases")} ")
                + Invariant($"is more than the limit of {design.Limit} events.");
        }

        var extreme = isLower
            ? Invariant($"a count of 0 at the limit of {design.Limit} has")
            : Invariant($"{design.Limit} cases in {design.Limit} events have");
        return $"even {extreme} a chance of {Show(MostExtreme(design))} under the null, so no smaller alpha is possible.";
    }

    private static DesignException Refuse(Design design, string cause, double largest, Work work)
    {
        var grid = LimitGrid.Of(design, digits: 7);
        var found = grid.Least(grid.AtLeast(design.Limit), grid.Last(design), limit => Works(Lengthen(design, limit), work));
        double? smallest = found is { } index ? grid[index] : null;
        var how = design.GroupSizes is { Count: > 1 } ? ", with a longer last group" : "";
        var advice = smallest is null
            ? "No limit within the size limits would work."
            : Invariant($"The smallest limit that would work is {smallest}{how}.");
        return new DesignException("alpha", $"{cause} {advice}") { LargestAlpha = largest, SmallestLimit = smallest };
    }

    private static Design Lengthen(Design design, double limit) =>
        design.GroupSizes is { Count: > 1 } sizes
            ? design.With(limit, design.MinEvents, design.Delay, [.. sizes.SkipLast(1), limit - design.Limit + sizes[^1]])
            : design.With(limit);

    /// <summary>Four digits, rounded down so that the alpha shown can be reached.</summary>
    private static string Show(double alpha)
    {
        if (alpha < 1e-15)
        {
            return "0";
        }

        var scale = Math.Pow(10, 3 - Math.Floor(Math.Log10(alpha)));
        return Invariant($"{Math.Floor((alpha * scale) + 1e-10) / scale:0.###################}");
    }
}
