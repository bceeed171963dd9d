namespace Sequential.Statistics.Solver;

/// <summary>A design whose thresholds are settled, ready to be evaluated at any relative risk.</summary>
internal sealed class SolvedDesign
{
    private readonly Design _design;
    private readonly Work _work;
    private readonly FlatBoundary? _flat;
    private Steps? _steps;

    public SolvedDesign(Design design, Work work)
    {
        (_design, _work) = (design, work);
        if (design.Model == Model.Binomial && !UnreachableAlpha.CanSignal(design))
        {
            throw UnreachableAlpha.NeverSignals(design, work);
        }

        if (design.Boundary == Boundary.Flat)
        {
            var search = new CriticalValueSearch(design, work);
            (CriticalValue, _flat) = (search.Solve(), search.Boundary);
        }
        else
        {
            var planned = design.GroupSizes is null ? null : SpendingBoundary.Of(design, work);
            CriticalValue = new CriticalValue(null, planned?.Alpha ?? design.Alpha, false, null, null);
            _steps = planned?.Steps;
        }
    }

    public CriticalValue CriticalValue { get; }

    private Steps Steps => _steps ??=
        _flat?.At(CriticalValue.Value.GetValueOrDefault()) ?? throw new InvalidOperationException("No looks are planned.");

    public static double ExpectedPasses(Design design) =>
        (design.Boundary == Boundary.Spending ? 1 : LookPlan.Exists(design) ? 20 : 4.5) * (design.Bias is null ? 1 : 60);

    public Performance At(double rr, string field = "rr") => new Chances(_design, rr, _work).Performance(Steps, field);

    public double Power(double rr) => new Chances(_design, rr, _work).SignalProbability(Steps);
}
