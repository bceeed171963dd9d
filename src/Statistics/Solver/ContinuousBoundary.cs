namespace Sequential.Statistics.Solver;

/// <summary>
/// Continuous monitoring. With b(n) the time at which n events give LLR = v, the test signals if for some n ≥ M the n-th
/// event comes by min(b(n), T). A delay puts one look at D in place of the steps before it. A limit of K events ends
/// the steps at b(K).
/// </summary>
internal sealed class ContinuousBoundary(Design design) : FlatBoundary
{
    private readonly ContinuousProcess _null = (ContinuousProcess)CountProcess.UnderNull(design);
    private readonly double _end = design.EventLimit is null ? design.Limit : double.PositiveInfinity;
    private readonly Steps _steps = new((int)(1.02 * design.NullRr * (design.Limit - design.Delay)) + 200);

    public override bool IsStepwise => false;

    public override Steps At(double value)
    {
        _steps.Clear();
        long count = design.MinEvents;
        if (design.Delay > 0)
        {
            count = LookAtDelay(value);
        }

        _steps.ContinuousFrom = _steps.Count + 1;
        var times = new RecentTimes();
        do
        {
            times.Add(TimeOf(count, value, times.Guess));
            _steps.Add(Math.Clamp(times.Latest, design.Delay, _end), Gate.Open with { Threshold = count });
            count++;
        }
        while (times.Latest < _end && !(count > design.EventLimit));

        return _steps;
    }

    private long LookAtDelay(double value)
    {
        var threshold = new Side(design).Threshold(design.Delay, value, hint: 0);
        _steps.Add(design.Delay, Gate.Open with { Threshold = threshold });
        JumpBelow = threshold > design.MinEvents ? _null.Llr(design.Delay, threshold - 1) : 0;
        JumpAbove = _null.Llr(design.Delay, threshold);
        return threshold;
    }

    /// <summary>b(n), by Newton's method. The LLR is convex and falling until it is 0, so this always converges.</summary>
    private double TimeOf(long count, double value, double guess)
    {
        // The time would be below 1e-200, and an event by then has no chance.
        if (value > 500.0 * count)
        {
            return 0;
        }

        var noExcess = count / _null.Rr;
        var time = guess > 0 && guess < noExcess ? guess : noExcess * Math.Exp(-Math.Sqrt(2 * value / count));
        for (var trial = 0; trial < RootSearch.MostTrials; trial++)
        {
            var step = (_null.Llr(time, count) - value) / _null.LlrSlope(time, count);
            time = step < 0.875 * time ? time - step : time / 8;
            if (Math.Abs(step) < 1e-7 * time && Math.Abs(step) < (1e-7 * (noExcess - time)) + (1e-15 * time))
            {
                return time;
            }
        }

        throw new ArithmeticException("The boundary did not converge.");
    }
}
