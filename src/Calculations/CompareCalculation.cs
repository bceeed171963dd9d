using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>
/// Sizes each choice of M and D for the same power, and finds which signals soonest at each true relative risk.
/// </summary>
/// <param name="design">All but its limit, M and D are kept.</param>
/// <param name="rr">The relative risk that each choice is sized for.</param>
/// <param name="power">The power that each choice is sized for.</param>
/// <param name="trueRrs">Empty for the paper's, with <paramref name="rr"/>.</param>
/// <param name="minEvents">Empty for the paper's, or for the default alone when several delays are compared.</param>
/// <param name="delays">Empty for no delay.</param>
public sealed class CompareCalculation(
    StudyDesign design, double? rr, double? power, double[] trueRrs, int[] minEvents, double[] delays)
    : Calculation<ComparedDesign[]>
{
    public static readonly int[] PapersMinEvents = [1, 2, 3, 4, 6, 8, 10];

    private static readonly double[] PapersRisks = [1.5, 2, 3, 4];

    /// <exception cref="DesignException">No relative risk is given.</exception>
    public PowerGoal Goal => PowerGoal.Of(rr, power);

    public double[] TrueRrs => (trueRrs, design.Tails) switch
    {
        ([_, ..], _) => [.. trueRrs.Distinct()],
        (_, Tails.Lower) => [Goal.Rr],
        _ => [.. PapersRisks.Where(risk => risk > (design.NullRr ?? 1)).Union([Goal.Rr]).Order()],
    };

    protected override double Results => (double)MinEvents.Length * Math.Max(1, delays.Length) * TrueRrs.Length;

    // M has no part in a signal of fewer events.
    private int?[] MinEvents => minEvents.Length == 0 && (delays.Length > 1 || design.Tails == Tails.Lower)
        ? [null]
        : [.. (minEvents.Length > 0 ? minEvents : PapersMinEvents).Distinct()];

    /// <summary>Each choice of M and D, not yet sized.</summary>
    public Design[] Choices() =>
    [
        .. from m in MinEvents
           from delay in delays.Distinct().DefaultIfEmpty()
           select PowerGoal.Start(design with { MinEvents = m, Delay = delay }),
    ];

    protected override double EstimateWork()
    {
        var risks = TrueRrs.Length;
        return Choices().Sum(choice => Work.ToSize(choice, Goal, risks));
    }

    protected override ComparedDesign[] Calculate(SolveOptions options)
    {
        var choices = Choices();
        var goal = Goal;
        var rows = MaxSprt.Compare(
            choices[0],
            goal.Rr,
            goal.Power,
            TrueRrs,
            [.. choices.Select(choice => choice.MinEvents).Distinct()],
            [.. choices.Select(choice => choice.Delay).Distinct()],
            options);
        return [.. rows.Select(ComparedDesign.From)];
    }
}

/// <summary>One choice of M and D at one true relative risk.</summary>
/// <param name="Design">The choice, with its limit and with defaults filled in.</param>
/// <param name="MinEvents">Its M.</param>
/// <param name="Delay">Its D.</param>
/// <param name="Limit">The smallest limit at which it has the power asked for.</param>
/// <param name="TrueRr">The true relative risk.</param>
/// <param name="TimeToSignal">The mean time of a signal, given that there is one, in the limit's units.</param>
/// <param name="Power">The chance of a signal at the true relative risk.</param>
/// <param name="Quickest">Whether no other choice signals sooner at that relative risk.</param>
public sealed record ComparedDesign(
    StudyDesign Design,
    int MinEvents,
    double Delay,
    double Limit,
    double TrueRr,
    double? TimeToSignal,
    double Power,
    bool Quickest)
{
    internal static ComparedDesign From(Comparison row)
    {
        var (design, performance, quickest) = row;
        return new(
            StudyDesign.From(design), design.MinEvents, design.Delay, design.Limit, performance.Rr, performance.TimeToSignal,
            performance.Power, quickest);
    }
}
