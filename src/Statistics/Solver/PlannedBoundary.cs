namespace Sequential.Statistics.Solver;

/// <summary>A flat boundary at fixed looks. Alpha changes only where the value passes the LLR of a count at a look.</summary>
internal sealed class PlannedBoundary : FlatBoundary
{
    private readonly CountProcess _null;
    private readonly int _minEvents;
    private readonly Steps _steps;

    // Each look's threshold holds for values in (below, above], so later trials of a search recompute few of them.
    private readonly double[] _below;
    private readonly double[] _above;

    public PlannedBoundary(Design design)
    {
        var sizes = LookPlan.Sizes(design);
        (_null, _minEvents, _steps) = (CountProcess.UnderNull(design), design.MinEvents, new Steps(sizes.Length));
        (_below, _above) = (new double[sizes.Length + 1], new double[sizes.Length + 1]);
        foreach (var size in sizes)
        {
            _steps.Add(size, 0);
        }
    }

    public override bool IsStepwise => true;

    public override Steps At(double value)
    {
        var (below, above) = (0.0, double.PositiveInfinity);
        for (var look = 1; look <= _steps.Count; look++)
        {
            if (value <= _below[look] || value > _above[look])
            {
                SetThreshold(look, value);
            }

            below = _below[look] > below ? _below[look] : below;
            above = _above[look] < above ? _above[look] : above;
        }

        (JumpBelow, JumpAbove) = (below, above);
        return _steps;
    }

    private void SetThreshold(int look, double value)
    {
        var time = _steps.Times[look];
        var hint = Math.Max(_steps.Thresholds[look - 1], _steps.Thresholds[look] - 1);
        var threshold = _steps.Thresholds[look] = Threshold(_null, _minEvents, time, value, hint);
        _below[look] = threshold > _minEvents ? _null.Llr(time, threshold - 1) : 0;
        _above[look] = threshold <= _null.MostEvents(time) ? _null.Llr(time, threshold) : double.PositiveInfinity;
    }
}
