using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>A design with how it performs at the relative risk to detect, beside the other choices of M and boundary.</summary>
internal sealed record Proposal(PowerResult Result, Outcome<ComparedDesign[]> Comparison, PowerGoal Goal, Figure? Curves)
{
    /// <summary>The curves size each M a dozen times more, so they are drawn only where that is quick.</summary>
    private const int MostCurveWork = 500_000;

    public required Outcome<ComparedBoundary[]> Boundaries { get; init; }

    /// <summary>The design as it is if it has a limit, and otherwise with the smallest limit that has the power.</summary>
    public static async Task<Outcome<PowerResult>> SolveAsync(
        CalculatorLane lane, StudyDesign design, double? rr, double? power, int looks, CancellationToken cancellation)
    {
        if (rr is not { } risk)
        {
            return Refusal.Invalid("rr", "The relative risk to detect is required.");
        }

        // The power of a spending boundary depends on its looks, which are the schedule's unless others are planned.
        var spends = design.Boundary == Boundary.Spending || design.Spending is not null || design.SpendingTable is not null;
        if (spends && design is { GroupSizes: null, Limit: { } limit })
        {
            var size = design.Model == Model.Binomial ? Math.Ceiling(limit / looks) : double.Parse(
                (limit / looks).ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            design = design with { GroupSizes = [Math.Min(size, limit)] };
        }

        return design.HasEnd()
            ? await lane.RunAsync(new PowerCalculation(design, [risk]), cancellation)
            : (await lane.RunAsync(new SampleSizeCalculation(design, risk, power, null), cancellation))
                .Select(sized => new PowerResult(
                    sized.Design, sized.CriticalValue, sized.AttainedAlpha, sized.Conservative,
                    [new(risk, sized.Power, sized.TimeToSignal, sized.SampleSize)])
                {
                    LowerCriticalValue = sized.LowerCriticalValue,
                });
    }

    public static async Task<Proposal> CompareAsync(
        CalculatorLane lane, PowerResult result, double? power, int looks, CancellationToken cancellation)
    {
        var design = result.Design with { Limit = null, EventLimit = null };
        int[] choices = design.Tails == Tails.Lower
            ? []
            : [.. CompareCalculation.PapersMinEvents.Union([design.MinEvents.GetValueOrDefault()]).Order()];
        var comparison = new CompareCalculation(design, result.Results[0].Rr, power, [], choices, [design.Delay ?? 0]);
        var (compared, curves) = (await lane.RunAsync(comparison, cancellation), new CurvesCalculation(comparison));
        var figure = !compared.IsRefused && curves.Check(CalculatorLane.MostResults, MostCurveWork) is null
            && await lane.RunAsync(curves, cancellation) is { Value: { } points }
                ? ComparisonFigure.Draw(comparison.Goal, compared.Value, points)
                : null;
        var boundaries = new BoundariesCalculation(result.Design, result.Results[0].Rr, power, looks);
        return new(result, compared, comparison.Goal, figure) { Boundaries = await lane.RunAsync(boundaries, cancellation) };
    }
}
