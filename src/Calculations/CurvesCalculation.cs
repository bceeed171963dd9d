using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>A comparison repeated over a range of powers: the data of the paper's figures.</summary>
public sealed class CurvesCalculation(CompareCalculation comparison) : Calculation<CurvePoint[]>
{
    private static readonly double[] UsualPowers = [0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99];

    protected override double Results => (double)Plan().Count * comparison.TrueRrs.Length;

    protected override double EstimateWork() => Plan().Sum(WorkFor);

    protected override CurvePoint[] Calculate(SolveOptions options) =>
        [.. Batch.Run(Plan(), WorkFor, Solve, options).SelectMany(points => points).Distinct()];

    private List<(Design Choice, PowerGoal Goal)> Plan() =>
    [
        .. from choice in comparison.Choices()
           from power in UsualPowers.Union([comparison.Goal.Power]).Order()
           select (choice, comparison.Goal with { Power = power }),
    ];

    private double WorkFor((Design Choice, PowerGoal Goal) point) =>
        Work.ToSize(point.Choice, point.Goal, comparison.TrueRrs.Length);

    private CurvePoint[] Solve((Design Choice, PowerGoal Goal) point, SolveOptions options)
    {
        var (choice, goal) = point;
        try
        {
            // The first row gives the power attained, which whole events or groups can take above the goal.
            var rows = MaxSprt.Compare(choice, goal.Rr, goal.Power, [goal.Rr, .. comparison.TrueRrs], options: options);
            return
            [
                .. rows.Skip(1).Select(row => new CurvePoint(
                    choice.MinEvents, choice.Delay, row.Performance.Rr, rows[0].Performance.Power, row.Performance.TimeToSignal)),
            ];
        }
        catch (DesignException refused) when (refused.Field == "power" && goal.Power > comparison.Goal.Power)
        {
            // No limit gives this much power, so the curve ends before it.
            return [];
        }
    }
}

/// <summary>
/// The time to signal at a true relative risk, of a choice sized to have this power at the relative risk to detect.
/// </summary>
public sealed record CurvePoint(int MinEvents, double Delay, double TrueRr, double Power, double? TimeToSignal);
