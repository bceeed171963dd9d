namespace Sequential.Statistics.Solver;

/// <summary>How much alpha may have been spent by a look, and the threshold that this allows.</summary>
internal static class AlphaBudget
{
    /// <summary>Binomial probabilities can equal a budget exactly (1/16, say), and rounding must not decide that case.</summary>
    private const double Rounding = 1e-13;

    public static double At(Design design, double size) =>
        design.Rho is { } rho ? design.Alpha * Math.Pow(Math.Min(1, size / design.Limit), rho) : design.Alpha;

    /// <summary>The alpha itself, or the budget where they differ by rounding alone.</summary>
    public static double Settle(double alpha, double budget) => Math.Abs(alpha - budget) <= Rounding * budget ? budget : alpha;

    /// <summary>The least count in a range whose tail can be spent as well; one past the range if there is none.</summary>
    public static long Threshold(Func<long, double> tail, double spent, double budget, long min, long max, long hint) =>
        CountSearch.Least(min, max, hint, count => Settle(spent + tail(count), budget) <= Math.Max(budget, spent));
}
