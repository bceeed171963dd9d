using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>Every combination of limits, minimum events, delays and relative risks, in that order of nesting.</summary>
/// <param name="design">All but its limit, M and D are kept.</param>
/// <param name="limits">At least one.</param>
/// <param name="minEvents">Empty for the default.</param>
/// <param name="delays">Empty for the default.</param>
/// <param name="rrs">Empty for critical values alone.</param>
/// <param name="conservativeOnly">Keeps only the cells where alpha jumps over its target.</param>
public sealed class TableCalculation(
    StudyDesign design, double[] limits, int[] minEvents, double[] delays, double[] rrs, bool conservativeOnly = false)
    : Calculation<TableCell[]>
{
    /// <summary>Conditional only: limits in events, in place of the limits.</summary>
    public int[] EventLimits { get; init; } = [];

    protected override double Results =>
        (double)(limits.Length + EventLimits.Length) * Math.Max(1, minEvents.Length) * Math.Max(1, delays.Length)
        * Math.Max(1, rrs.Length);

    protected override double EstimateWork() => Plan().Sum(WorkFor);

    protected override TableCell[] Calculate(SolveOptions options) =>
    [
        .. Batch.Run(Plan(), WorkFor, Solve, options).SelectMany(cells => cells)
            .Where(cell => !conservativeOnly || cell.Conservative == true),
    ];

    private double WorkFor(Planned planned) => planned.Design is null ? 1 : Work.ToSolve(planned.Design, rrs.Length);

    private List<Planned> Plan()
    {
        if (limits.Length > 0 == EventLimits.Length > 0)
        {
            throw new DesignException(
                "limit", limits is [] ? "At least one limit is required." : "Give it or eventLimit, not both.");
        }

        List<Planned> plan =
        [
            .. from limit in limits.Concat(EventLimits.Select(events => (double)events))
               from m in minEvents.Cast<int?>().DefaultIfEmpty()
               from delay in delays.DefaultIfEmpty()
               select limits is [] ? PlanInEvents((int)limit, m, delay) : Plan(limit, m, delay),
        ];

        // Looks that suit none of the limits are a mistake in the question.
        var ofLooks = plan.Find(planned => planned.Fault?.Field == "groupSizes")?.Fault;
        return ofLooks is not null && plan.TrueForAll(planned => planned.Design is null) ? throw ofLooks : plan;
    }

    /// <summary>
    /// A value that is wrong in itself refuses the table. A delay or looks that do not fit one limit spoil one cell.
    /// </summary>
    private Planned Plan(double limit, int? m, double delay)
    {
        var looks = design.HasOwnThresholds() ? design.GroupSizes : null;
        var plain = (design with { Limit = limit, MinEvents = m, Delay = Math.Min(delay, limit), GroupSizes = looks }).ToDesign();
        var written = StudyDesign.From(plain) with { Delay = Math.Max(delay, plain.Delay), GroupSizes = design.GroupSizes };
        try
        {
            return new(written, written.ToDesign(), null);
        }
        catch (DesignException fault)
        {
            return new(written, null, fault);
        }
    }

    private Planned PlanInEvents(int events, int? m, double delay)
    {
        var solved = (design with { EventLimit = events, MinEvents = m, Delay = delay }).ToDesign();
        return new(StudyDesign.From(solved), solved, null);
    }

    private TableCell[] Solve(Planned planned, SolveOptions options)
    {
        try
        {
            if (planned.Design is null)
            {
                return Impossible(planned.Written, planned.Fault);
            }

            if (rrs.Length == 0)
            {
                return [TableCell.Of(planned.Written, MaxSprt.CriticalValue(planned.Design, options), null)];
            }

            var (solved, results) = MaxSprt.Power(planned.Design, rrs, options);
            return [.. results.Select(performance => TableCell.Of(planned.Written, solved, performance))];
        }
        catch (DesignException unreachable) when (unreachable.LargestAlpha is not null)
        {
            return Impossible(planned.Written, unreachable);
        }
    }

    private TableCell[] Impossible(StudyDesign written, DesignException? fault) =>
    [
        .. rrs.Cast<double?>().DefaultIfEmpty().Select(rr => new TableCell { Design = written, Rr = rr, Reason = fault?.Reason }),
    ];

    private sealed record Planned(StudyDesign Written, Design? Design, DesignException? Fault);
}
