namespace Sequential.Statistics.Solver;

/// <summary>A design whose thresholds are settled, ready to be evaluated at any relative risk.</summary>
internal sealed class SolvedDesign
{
    /// <summary>Finding out whether a limit is short takes a recursion, which longer ones are spared.</summary>
    private const double LongestShortLimit = 100;

    private readonly Design _design;
    private readonly Work _work;
    private readonly Func<Steps>? _steps;

    public SolvedDesign(Design design, Work work)
    {
        _design = design;
        _work = work;
        EventLimits.Check(design);
        (CriticalValue, _steps) = design.Sides() is [var upper, var lower] ? SolveBoth(upper, lower) : SolveOne();
    }

    public CriticalValue CriticalValue { get; }

    public Steps Steps => field ??= _steps?.Invoke() ?? throw new InvalidOperationException("No looks are planned.");

    public static double ExpectedPasses(Design design)
    {
        var ofOneTail = design switch
        {
            { IsFlat: true } when LookPlan.Exists(design) => 20,
            { IsFlat: true } => 4.5,
            { Spending: Spending.Wald } => 7,
            _ => 1,
        };
        return ofOneTail * (design.Tails == Tails.Two ? 2.5 : 1) * (design.Bias is null ? 1 : 60);
    }

    public Performance At(double rr, string field = "rr") => new Chances(_design, rr, _work).Performance(Steps, field);

    public double Power(double rr) => new Chances(_design, rr, _work).SignalProbability(Steps);

    private static CriticalValue WithoutValue(double alpha) => new(null, alpha, false, null, null);

    private (CriticalValue, Func<Steps>?) SolveOne()
    {
        if (_design.HasOwnThresholds)
        {
            var own = OwnBoundary.Of(new(_design));
            return (WithoutValue(new Chances(_design, _design.NullRr, _work).SignalProbability(own)), () => own);
        }

        if (!UnreachableAlpha.CanSignal(_design))
        {
            throw UnreachableAlpha.NeverSignals(_design, _work);
        }

        if (_design.IsFlat)
        {
            var search = new CriticalValueSearch(_design, _work);
            var solved = search.Solve();
            return (solved, () => search.Boundary.At(solved.Value.GetValueOrDefault()));
        }

        if (_design.Spending == Spending.Wald)
        {
            WaldCurve.Of(_design, _work);
        }

        if (_design.GroupSizes is null)
        {
            return (WithoutValue(MostThatLooksCanSpend()), null);
        }

        var spending = SpendingBoundary.Of(_design, _work);
        return (WithoutValue(spending.Alpha), () => spending.Steps);
    }

    /// <summary>All of alpha, unless a signal at the Mth event has less.</summary>
    private double MostThatLooksCanSpend() => _design is { AllowShortLimit: true, Limit: <= LongestShortLimit }
        ? Math.Min(_design.Alpha, new CriticalValueSearch(_design.ContinuousAndFlat(), _work).LargestAlpha())
        : _design.Alpha;

    /// <summary>Each tail is solved alone. Together they use a little less, since a study signals only once.</summary>
    private (CriticalValue, Func<Steps>?) SolveBoth(Design upperTail, Design lowerTail)
    {
        var upper = Solve(upperTail);
        var lower = Solve(lowerTail);
        var steps = upper._steps is null ? null : Steps.Merge(upper.Steps, lower.Steps);
        var alpha = steps is null ? _design.Alpha : new Chances(_design, _design.NullRr, _work).SignalProbability(steps);
        var both = upper.CriticalValue with
        {
            AttainedAlpha = AlphaBudget.Settle(alpha, _design.Alpha),
            Conservative = upper.CriticalValue.Conservative || lower.CriticalValue.Conservative,
            LiberalValue = null,
            LiberalAlpha = null,
            Lower = lower.CriticalValue,
        };
        return (both, steps is null ? null : () => steps);

        SolvedDesign Solve(Design tail)
        {
            try
            {
                return new(tail, _work);
            }
            catch (DesignException refused) when (refused.LargestAlpha is { } largest)
            {
                throw UnreachableAlpha.OfOneTail(_design, tail, largest, _work);
            }
        }
    }
}
