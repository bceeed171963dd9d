namespace Sequential.Dashboard;

/// <summary>A design with how it performs at the relative risk to detect, beside the other choices of M.</summary>
internal sealed record Proposal(PowerResult Result, Outcome<ComparedDesign[]> Comparison, PowerGoal Goal, Figure? Curves)
{
    /// <summary>The curves size each M a dozen times more, so they are drawn only where that is quick.</summary>
    private const int MostCurveWork = 500_000;

    /// <summary>The design as it is if it has a limit, and otherwise with the smallest limit that has the power.</summary>
    public static async Task<Outcome<PowerResult>> SolveAsync(
        CalculatorLane lane, StudyDesign design, double? rr, double? power, CancellationToken cancellation)
    {
        if (rr is not { } risk)
        {
            return Refusal.Invalid("rr", "The relative risk to detect is required.");
        }

        return design.Limit is not null
            ? await lane.RunAsync(new PowerCalculation(design, [risk]), cancellation)
            : (await lane.RunAsync(new SampleSizeCalculation(design, risk, power, null), cancellation))
                .Select(sized => new PowerResult(
                    sized.Design, sized.CriticalValue, sized.AttainedAlpha, sized.Conservative,
                    [new(risk, sized.Power, sized.TimeToSignal, sized.SampleSize)]));
    }

    public static async Task<Proposal> CompareAsync(
        CalculatorLane lane, PowerResult result, double? power, CancellationToken cancellation)
    {
        var design = result.Design with { Limit = null };
        int[] choices = [.. CompareCalculation.PapersMinEvents.Union([design.MinEvents.GetValueOrDefault()]).Order()];
        var comparison = new CompareCalculation(design, result.Results[0].Rr, power, [], choices, [design.Delay ?? 0]);
        var (compared, curves) = (await lane.RunAsync(comparison, cancellation), new CurvesCalculation(comparison));
        var figure = !compared.IsRefused && curves.Check(CalculatorLane.MostResults, MostCurveWork) is null
            && await lane.RunAsync(curves, cancellation) is { Value: { } points }
                ? ComparisonFigure.Draw(comparison.Goal, compared.Value, points)
                : null;
        return new(result, compared, comparison.Goal, figure);
    }
}
