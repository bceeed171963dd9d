namespace Sequential.Statistics.Solver;

/// <summary>How much alpha one tail may have spent by a look, and the threshold that this allows.</summary>
/// <param name="side">The tail.</param>
/// <param name="amended">Where the test stood when its limit last changed. Null if it never has.</param>
internal sealed class AlphaBudget(Side side, Spent? amended = null)
{
    /// <summary>Binomial probabilities can equal a budget exactly (1/16, say), and rounding must not decide that case.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The same for budgets that are themselves the result of a recursion, or were printed.</summary>
    private const double Slack = 1e-10;

    /// <summary>The recursion drops such small chances, so it cannot set a threshold by them.</summary>
    private const double Least = 1e-16;

    private readonly Design _design = side.Design;
    private double _ceiling;
    private double _quantile;

    /// <summary>The most alpha that the whole test may spend.</summary>
    public double Ceiling => _ceiling > 0 ? _ceiling : _ceiling = FindCeiling();

    private double Quantile => _quantile > 0 ? _quantile : _quantile = NormalTail.Quantile(_design.Alpha);

    /// <summary>The alpha itself, or the budget where they differ by rounding alone.</summary>
    public static double Settle(double alpha, double budget, double rounding = Rounding) =>
        Math.Abs(alpha - budget) <= rounding * budget ? budget : alpha;

    public double At(double size)
    {
        var budget = ByShape(size);
        if (amended is not { } start || budget == Ceiling)
        {
            return budget;
        }

        // What was spent stays spent. The rest is released as the rest of the shape is.
        var passed = ByShape(start.Size);
        var share = Math.Max(0, budget - passed) / (Ceiling - passed);
        return start.Alpha + (share * (Ceiling - start.Alpha));
    }

    /// <summary>The alpha spent after a look that adds <paramref name="tail"/>.</summary>
    public double Spend(double spent, double tail, double budget) => Settle(
        spent + tail, budget, _design is { Spending: Spending.Power, HasOwnThresholds: false } ? Rounding : Slack);

    /// <summary>
    /// The least score from <paramref name="least"/> up whose tail can be spent as well. Null if there is none.
    /// </summary>
    public long? Threshold(Func<long, double> tail, double spent, double budget, long least, double size, long hint)
    {
        // A table's level stretch means that those looks do not test.
        if (budget <= (_design.Spending == Spending.Table ? spent : 0))
        {
            return null;
        }

        var most = side.Most(size);
        var threshold =
            CountSearch.Least(least, most, hint, score => Spend(spent, tail(score), budget) <= Math.Max(budget, spent));
        return threshold <= most ? threshold : null;
    }

    /// <summary>Own thresholds may spend what they do on their plan, even if that is more than the design's alpha.</summary>
    private double FindCeiling() => _design.HasOwnThresholds
        ? Math.Max(_design.Alpha, new Recursion(side.Null, new(null, 1)).SignalProbability(OwnBoundary.Of(side)))
        : _design.Alpha;

    private double ByShape(double size)
    {
        var share = size / _design.Limit;
        if (share >= 1 || _design.Boundary == Boundary.Flat)
        {
            return Ceiling;
        }

        var budget = _design.Spending switch
        {
            Spending.Power => _design.Alpha * Math.Pow(share, _design.Rho.GetValueOrDefault()),
            Spending.Wald => Math.Min(WaldCurve.Of(_design).At(size), _design.Alpha),
            Spending.ObrienFleming => NormalTail.Beyond(Quantile / Math.Sqrt(share)),
            Spending.Pocock => _design.Alpha * Math.Log(1 + ((Math.E - 1) * share)),
            _ => Interpolate(_design.SpendingTable ?? [], size),
        };
        return budget < Least && _design.Spending != Spending.Power ? 0 : budget;
    }

    private double Interpolate(IReadOnlyList<SpendingPoint> table, double size)
    {
        var next = (int)CountSearch.Least(0, table.Count - 1, 0, index => table[(int)index].Size >= size);
        var from = next > 0 ? table[next - 1] : new(0, 0);
        var to = next < table.Count ? table[next] : new(_design.Limit, _design.Alpha);
        return from.Alpha + ((to.Alpha - from.Alpha) * (size - from.Size) / (to.Size - from.Size));
    }
}

/// <summary>The alpha that a tail had spent by some size.</summary>
internal readonly record struct Spent(double Size, double Alpha);
