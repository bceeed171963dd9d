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

    public static double ExpectedPasses(Design design) =>
        design.Boundary == Boundary.Spending ? 1 : LookPlan.Exists(design) ? 20 : 4.5;

    public Performance At(double rr, string field = "rr")
    {
        _steps ??= _flat?.At(CriticalValue.Value.GetValueOrDefault())
            ?? throw new InvalidOperationException("No looks are planned.");
        var process = CountProcess.Of(_design, rr);

        // Only a conditional design with very few historical events can spread this far.
        for (var step = 1; step <= _steps.Count && _design.Model == Model.Conditional; step++)
        {
            var (count, from) = step == 1 ? (0, 0) : (_steps.Thresholds[step - 1], _steps.Times[step - 1]);
            if (process.Between(from, _steps.Times[step], count).Reach > 4e6)
            {
                throw DesignException.Of(field, "A relative risk of {0} is too large for so few historical events.", rr);
            }
        }

        return new Recursion(process, _work).Performance(_steps, rr);
    }
}
