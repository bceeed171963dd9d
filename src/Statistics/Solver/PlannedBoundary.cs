namespace Sequential.Statistics.Solver;

/// <summary>A flat boundary at fixed looks. Alpha changes only where the value passes the LLR of a count at a look.</summary>
internal sealed class PlannedBoundary : FlatBoundary
{
    private readonly Side _side;
    private readonly Steps _steps;
    private readonly long[] _scores;

    // Each look's threshold holds for values in (below, above], so later trials of a search recompute few of them.
    private readonly double[] _below;
    private readonly double[] _above;

    public PlannedBoundary(Design design)
    {
        var sizes = LookPlan.Sizes(design);
        _side = new(design);
        _steps = new Steps(sizes.Length);
        _scores = new long[sizes.Length + 1];
        _below = new double[sizes.Length + 1];
        _above = new double[sizes.Length + 1];
        foreach (var size in sizes)
        {
            _steps.Add(size, Gate.Open);
        }
    }

    public override bool IsStepwise => true;

    public override Steps At(double value)
    {
        var below = 0.0;
        var above = double.PositiveInfinity;
        for (var look = 1; look <= _steps.Count; look++)
        {
            if (value <= _below[look] || value > _above[look])
            {
                SetThreshold(look, value);
            }

            below = _below[look] > below ? _below[look] : below;
            above = _above[look] < above ? _above[look] : above;
        }

        JumpBelow = below;
        JumpAbove = above;
        return _steps;
    }

    private void SetThreshold(int look, double value)
    {
        var time = _steps.Times[look];
        var hint = _side.IsLower ? Math.Min(_scores[look - 1], _scores[look]) : Math.Max(_scores[look - 1], _scores[look] - 1);
        var score = _scores[look] = _side.Threshold(time, value, hint);
        _steps.Gates[look] = _side.Gate(score);
        _below[look] = score > _side.Least(time) ? _side.Llr(time, score - 1) : 0;
        _above[look] = score <= _side.Most(time) ? _side.Llr(time, score) : double.PositiveInfinity;
    }
}
