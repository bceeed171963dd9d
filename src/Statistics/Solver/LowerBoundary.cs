namespace Sequential.Statistics.Solver;

/// <summary>
/// Continuous monitoring for a deficit. With l(n) the time at which n events are so few that LLR = v, the test signals if for
/// some n no more than n events have come by l(n) ≤ T. A delay puts one look at D in place of the steps before it.
/// </summary>
internal sealed class LowerBoundary(Design design) : FlatBoundary
{
    private readonly Side _side = new(design);
    private readonly ContinuousProcess _null = (ContinuousProcess)CountProcess.UnderNull(design);
    private readonly Steps _steps = new((int)(design.NullRr * (design.Limit - design.Delay)) + 2);

    public override bool IsStepwise => false;

    public override Steps At(double value)
    {
        _steps.Clear();
        var atDelay = design.Delay > 0 ? FloorAt(design.Delay, value) : -1;
        var last = FloorAt(design.Limit, value);
        if (design.Delay > 0)
        {
            _steps.Add(design.Delay, Gate.Open with { Floor = atDelay });
        }

        var times = new RecentTimes();
        for (var count = atDelay + 1; count <= last; count++)
        {
            times.Add(TimeOf(count, value, times.Guess));
            _steps.Add(Math.Clamp(times.Latest, design.Delay, design.Limit), Gate.Open with { Floor = count });
        }

        // Alpha jumps where a step passes the limit.
        _steps.Add(design.Limit, Gate.Open);
        JumpBelow = _null.LowerLlr(design.Limit, last + 1);
        JumpAbove = last < 0 ? double.PositiveInfinity : _null.LowerLlr(design.Limit, last);
        return _steps;
    }

    private long FloorAt(double time, double value) => -_side.Threshold(time, value, hint: -(long)(_null.Rr * time));

    /// <summary>l(n), by Newton's method in log time, where the LLR is convex, so that this always converges.</summary>
    private double TimeOf(long count, double value, double guess)
    {
        var noDeficit = count / _null.Rr;
        var time = guess > noDeficit ? guess : (count + value + Math.Sqrt(2 * value * count)) / _null.Rr;
        for (var trial = 0; trial < RootSearch.MostTrials; trial++)
        {
            var step = (_null.LowerLlr(time, count) - value) / (time * _null.LlrSlope(time, count));
            time = Math.Min(time * Math.Exp(-step), 2 * design.Limit);
            if (Math.Abs(step) < (1e-7 * (1 - (noDeficit / time))) + 1e-15)
            {
                return time;
            }
        }

        throw new ArithmeticException("The boundary did not converge.");
    }
}
