using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>Runs each kind of boundary over the looks that the data will allow, and recommends one.</summary>
/// <param name="design">Its boundary and planned looks are ignored.</param>
/// <param name="rr">The relative risk to detect.</param>
/// <param name="power">Without a limit, the flat boundary is sized for this.</param>
/// <param name="looks">How many times data arrive, in equal parts, until the limit is reached.</param>
public sealed class BoundariesCalculation(StudyDesign design, double? rr, double? power, int? looks)
    : Calculation<ComparedBoundary[]>
{
    private static readonly Spending[] Shapes = [Spending.Wald, Spending.Power, Spending.Pocock, Spending.ObrienFleming];

    protected override double Results => 1 + Shapes.Length;

    private int Looks => looks ?? throw new DesignException("looks", "The number of looks is required.");

    protected override double EstimateWork() => PowerGoal.Of(rr, power).WorkToSize(design.Flat(), 10) + (30.0 * Looks);

    protected override ComparedBoundary[] Calculate(SolveOptions options)
    {
        var goal = PowerGoal.Of(rr, power);
        var flat = StudyDesign.From(goal.Size(design.Flat(), options));
        ComparedBoundary[] rows =
        [
            Run(flat, goal.Rr, options),
            .. Shapes.Select(shape => TryRun(flat with { Boundary = Boundary.Spending, Spending = shape }, goal.Rr, options))
                .OfType<ComparedBoundary>(),
        ];

        // It counts a miss as running to the limit, and so weighs speed and power together.
        var best = rows.MinBy(row => row.SampleSize);
        return Array.ConvertAll(rows, row => row with { Recommended = row == best });
    }

    private ComparedBoundary Run(StudyDesign written, double risk, SolveOptions options)
    {
        var full = written.ToDesign();
        var (used, results) = MaxSprt.OnSchedule(full, MaxSprt.CriticalValue(full, options), Looks, [risk], options);
        var atRisk = results[0];
        return new(StudyDesign.From(full), Looks, used.AttainedAlpha, risk, atRisk.Power, atRisk.TimeToSignal, atRisk.SampleSize);
    }

    private ComparedBoundary? TryRun(StudyDesign written, double risk, SolveOptions options)
    {
        try
        {
            return Run(written, risk, options);
        }
        catch (DesignException) when (written.Spending == Spending.Wald)
        {
            // Wald spending cannot take so large a limit as the others.
            return null;
        }
    }
}

/// <summary>One boundary on a schedule of looks.</summary>
/// <param name="Design">The design with that boundary, and defaults filled in.</param>
/// <param name="Looks">How many looks reach the limit.</param>
/// <param name="AlphaUsed">The exact chance of a false signal at those looks.</param>
/// <param name="Rr">The true relative risk.</param>
/// <param name="Power">The chance of a signal.</param>
/// <param name="TimeToSignal">The mean time of a signal, given that there is one, in the limit's units.</param>
/// <param name="SampleSize">The mean time at which surveillance ends, by a signal or at the limit.</param>
public sealed record ComparedBoundary(
    StudyDesign Design, int Looks, double AlphaUsed, double Rr, double Power, double? TimeToSignal, double SampleSize)
{
    /// <summary>Whether it has the least sample size.</summary>
    public bool Recommended { get; init; }
}
