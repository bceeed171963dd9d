using Sequential.Statistics;

namespace Sequential.Calculations;

/// <summary>The boundary that signals or ends soonest with a given power, beside the flat one.</summary>
/// <param name="design">Without a limit it takes the one that the flat boundary needs. M is 1 unless it is given.</param>
/// <param name="rr">The relative risk to detect.</param>
/// <param name="power">The chance of detecting it.</param>
/// <param name="objective">What is to be least.</param>
public sealed class OptimizeCalculation(StudyDesign design, double? rr, double? power, Objective? objective)
    : Calculation<OptimalDesign>
{
    /// <summary>A Poisson design without planned looks gets about this many, which is close to continuous.</summary>
    private const int UsualLooks = 50;

    protected override double Results => 1;

    private StudyDesign Flat
    {
        get
        {
            var given = new Registration { Design = design };
            var option = StudyOptions.Of(OptionTopic.Boundary).FirstOrDefault(option => option.ValueIn(given) is not null);
            return option is null
                ? design
                : throw new DesignException(option.Name, "The boundary is what is to be found, so leave this out.");
        }
    }

    protected override double EstimateWork() => PowerGoal.Of(rr, power).WorkToSize(Flat, 20);

    protected override OptimalDesign Calculate(SolveOptions options)
    {
        var goal = PowerGoal.Of(rr, power);
        var aim = objective ?? Objective.TimeToSignal;
        var flat = design.GroupSizes is null && design.Model is null or Model.Poisson
            ? Flat with { GroupSizes = [RoundUp(goal.Size(Flat, options).Limit / UsualLooks)] }
            : Flat;
        flat = flat with { Limit = goal.Size(flat, options).Limit };
        var best =
            MaxSprt.Optimize((flat with { MinEvents = flat.MinEvents ?? 1 }).ToDesign(), goal.Rr, goal.Power, aim, options);
        var rival = new PowerCalculation(flat, [goal.Rr]).Run(options).Value;
        return new()
        {
            Design = StudyDesign.From(best.Design),
            Objective = aim,
            Rr = goal.Rr,
            AttainedAlpha = best.AttainedAlpha,
            Power = best.Performance.Power,
            TimeToSignal = best.Performance.TimeToSignal,
            SampleSize = best.Performance.SampleSize,
            Bound = best.Bound,
            Gap = (Value(best.Performance) / best.Bound) - 1,
            Flat = rival,
            Gain = 1 - (Value(best.Performance) / Value(rival?.Results[0])),
            Sizes = best.Sizes,
            Thresholds = best.Thresholds,
        };

        double? Value(Performance? one) => aim == Objective.SampleSize ? one?.SampleSize : one?.TimeToSignal;
    }

    /// <summary>To one significant digit.</summary>
    private static double RoundUp(double size) => (decimal)Math.Pow(10, Math.Floor(Math.Log10(size))) is > 0 and var unit
        ? (double)(Math.Ceiling((decimal)size / unit) * unit)
        : size;
}

/// <summary>An optimal boundary. Times are in the limit's units.</summary>
public sealed record OptimalDesign
{
    /// <summary>It can be registered as it is. Its table gives the thresholds on the plan, and holds alpha off it.</summary>
    public required StudyDesign Design { get; init; }

    /// <summary>What was made least.</summary>
    public Objective Objective { get; init; }

    /// <summary>The relative risk to detect.</summary>
    public double Rr { get; init; }

    /// <summary>The exact chance of a false signal.</summary>
    public double AttainedAlpha { get; init; }

    /// <summary>The power attained, which is at least the power asked for.</summary>
    public double Power { get; init; }

    /// <summary>The mean time of a signal, given that there is one.</summary>
    public double? TimeToSignal { get; init; }

    /// <summary>The mean time at which surveillance ends, by a signal or at the limit.</summary>
    public double SampleSize { get; init; }

    /// <summary>No test with these looks, this alpha and this power has a lower objective.</summary>
    public double Bound { get; init; }

    /// <summary>How far the objective lies above that bound, as a share of it.</summary>
    public double? Gap { get; init; }

    /// <summary>The flat boundary with the same limit and looks. Null if it cannot reach its alpha there.</summary>
    public PowerResult? Flat { get; init; }

    /// <summary>The share of the flat boundary's objective that is saved.</summary>
    public double? Gain { get; init; }

    /// <summary>The cumulative size at each look.</summary>
    public required IReadOnlyList<double> Sizes { get; init; }

    /// <summary>The count that signals at each. A null one cannot signal.</summary>
    public required IReadOnlyList<long?> Thresholds { get; init; }
}
