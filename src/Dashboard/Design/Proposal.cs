using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>A design with how it performs at the relative risk to detect, beside the other choices of M and boundary.</summary>
internal sealed record Proposal
{
    /// <summary>The curves size each M a dozen times more, so they are drawn only where that is quick.</summary>
    private const int MostCurveWork = 500_000;

    public required DesignQuestion Question { get; init; }

    public required PowerResult Result { get; init; }

    public required PowerGoal Goal { get; init; }

    public required Outcome<ComparedDesign[]> Comparison { get; init; }

    public required Outcome<ComparedBoundary[]> Boundaries { get; init; }

    public Figure? Curves { get; init; }

    public static async Task<Outcome<Proposal>> OfAsync(PageRequest request, CancellationToken cancellation)
    {
        var question = DesignFields.Read(request);
        if (question.IsRefused)
        {
            return question.Refusal;
        }

        var lane = request.Service<CalculatorLane>();
        var solved = await DesignSolver.SolveAsync(lane, question.Value, cancellation);
        if (solved.IsRefused)
        {
            return solved.Refusal;
        }

        var (_, rr, power, looks) = question.Value;
        var design = solved.Value.Design;
        var choices = ChoicesOfM(design, question.Value);
        var compared = await lane.RunAsync(choices, cancellation);
        return new Proposal
        {
            Question = question.Value,
            Result = solved.Value,
            Goal = choices.Goal,
            Comparison = compared,
            Boundaries = await lane.RunAsync(new BoundariesCalculation(design, rr, power, looks), cancellation),
            Curves = compared.IsRefused ? null : await DrawCurvesAsync(lane, choices, compared.Value, cancellation),
        };
    }

    private static CompareCalculation ChoicesOfM(StudyDesign design, DesignQuestion question)
    {
        if (DesignSolver.FollowsSchedule(design))
        {
            design = DesignSolver.Scheduled(design, question.Looks);
        }

        int[] minEvents = design.Tails == Tails.Lower
            ? []
            : [.. CompareCalculation.PapersMinEvents.Union([design.MinEvents.GetValueOrDefault()]).Order()];
        return new(
            design with { Limit = null, EventLimit = null }, question.Rr, question.Power, [], minEvents, [design.Delay ?? 0]);
    }

    private static async Task<Figure?> DrawCurvesAsync(
        CalculatorLane lane, CompareCalculation choices, ComparedDesign[] compared, CancellationToken cancellation)
    {
        var curves = new CurvesCalculation(choices);
        if (curves.Check(CalculatorLane.MostResults, MostCurveWork) is not null)
        {
            return null;
        }

        var points = await lane.RunAsync(curves, cancellation);
        return points.IsRefused ? null : ComparisonFigure.Draw(choices.Goal, compared, points.Value);
    }
}
