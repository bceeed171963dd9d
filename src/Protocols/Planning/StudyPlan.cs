using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Protocols;

/// <summary>What one study of a season can be expected to do.</summary>
public sealed record StudyPlan
{
    /// <summary>The relative risk at which <see cref="Power"/> is given.</summary>
    public const double PowerRr = 2;

    /// <summary>The power with which <see cref="SmallestRr"/> is found.</summary>
    public const double WantedPower = 0.8;

    /// <summary>A study that would miss a relative risk this large can hardly find anything.</summary>
    public const double WeakRr = 5;

    /// <summary>The looks of a season without an end, and the most that are followed.</summary>
    private const int UsualLooks = 20, MostLooks = 400;

    public required string Study { get; init; }

    public required string Product { get; init; }

    /// <summary>A dose's number, or <c>all</c>.</summary>
    public required string Dose { get; init; }

    public required string Outcome { get; init; }

    public required string Comparator { get; init; }

    public bool NegativeControl { get; init; }

    /// <summary>In expected events, or for a binomial study in cases and controls.</summary>
    public double Limit { get; init; }

    /// <summary>Where the limit came from.</summary>
    public required string LimitSource { get; init; }

    /// <summary>The events that the planned doses bring in their risk windows at baseline risk, if that is known.</summary>
    public double? Expected { get; init; }

    /// <summary>The design's chance of a false signal.</summary>
    public double AttainedAlpha { get; init; }

    /// <summary>Null unless the boundary is flat.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>The chance of a signal at a relative risk of 2, with a look each cycle.</summary>
    public double Power { get; init; }

    /// <summary>The smallest relative risk that is found with 80% power, rounded up. Null if none up to 1,000 is.</summary>
    public double? SmallestRr { get; init; }

    /// <summary>The day that the data must run through for its first test.</summary>
    public DateOnly FirstTest { get; init; }

    /// <summary>The day on which it ends if its limit has not ended it.</summary>
    public DateOnly? LastDay { get; init; }

    /// <summary>The looks for which the power is worked out.</summary>
    public int Looks { get; init; }

    /// <summary>With defaults filled in.</summary>
    public required StudyDesign Design { get; init; }

    /// <summary>
    /// Whether it tests for an excess, and would miss even a relative risk of 5 more often than one time in five.
    /// </summary>
    public bool IsWeak => Design.Tails != Tails.Lower && SmallestRr is null or > WeakRr;

    /// <summary>The limit, rounded to two decimals or, if it is small, to three digits.</summary>
    public string LimitInWords() => Limit.ToString(Limit < 1 ? "G3" : "#,0.##", CultureInfo.InvariantCulture);

    /// <exception cref="DesignException">The design has no test.</exception>
    internal static StudyPlan Of(Protocol protocol, SeasonStudy study, SolveOptions options)
    {
        var design = (study.Registration.Design ?? new()).ToDesign();
        var solved = MaxSprt.CriticalValue(design, options);
        var daysInCycle = DaysInCycle(protocol, study.Registration.Cycle);
        var looks = LooksOf(study.Dates, daysInCycle);
        var size = SizeAt(PowerRr);
        var schedule = LookSchedule.Even(design, solved, size, looks, options);
        var smallestRr = schedule.SmallestRr(WantedPower);

        // A binomial study's size grows with the excess, so another relative risk has another schedule.
        if (smallestRr is { } rough && Math.Min(SizeAt(rough), design.Limit) != Math.Min(size, design.Limit))
        {
            smallestRr = LookSchedule.Even(design, solved, SizeAt(rough), looks, options).SmallestRr(WantedPower);
        }

        return new()
        {
            Study = study.Name,
            Product = study.Study.Product.Name,
            Dose = study.Study.DoseName,
            Outcome = study.Study.Outcome.Name,
            Comparator = study.Study.Comparator.Name,
            NegativeControl = study.Registration.NegativeControl == true,
            Limit = design.Limit,
            LimitSource = study.LimitSource,
            Expected = study.Plan?.Expected,
            AttainedAlpha = solved.AttainedAlpha,
            CriticalValue = solved.Value,
            Power = schedule.Power(PowerRr),
            SmallestRr = smallestRr is { } found ? Math.Ceiling(found * 100) / 100 : null,
            FirstTest = FirstTestOf(study.Dates, daysInCycle, looks, design.Delay / size),
            LastDay = study.Dates.LastDay,
            Looks = looks,
            Design = StudyDesign.From(design),
        };

        // Without planned doses, or without a last day, a study is taken to reach its limit.
        double SizeAt(double rr) => (study.Dates.LastDay is null ? null : study.Plan, design.Ratio) switch
        {
            (null, _) => design.Limit,
            ({ } plan, { } ratio) => Math.Max(1, Math.Ceiling(plan.Expected * (rr + ratio))),
            ({ } plan, null) => study.LimitFollowsDoses ? design.Limit : plan.Expected,
        };
    }

    private static int LooksOf(StudyDates dates, double daysInCycle) => dates.LastDay is { } last
        ? Math.Clamp(1 + (int)Math.Ceiling((last.DayNumber - dates.FirstData.DayNumber) / daysInCycle), 1, MostLooks)
        : UsualLooks;

    /// <summary>A delayed start passes over the looks before that share of the data has come.</summary>
    private static DateOnly FirstTestOf(StudyDates dates, double daysInCycle, int looks, double delayedShare)
    {
        var passedOver = Math.Clamp(Math.Ceiling(delayedShare * looks) - 1, 0, looks - 1);
        return dates.FirstData.AddDays((int)Math.Round(passedOver * daysInCycle));
    }

    private static double DaysInCycle(Protocol protocol, CycleLength? chosen) => (chosen, protocol.Period) switch
    {
        (CycleLength.Day, _) => 1,
        (CycleLength.Quarter, _) => 365.25 / 4,
        (CycleLength.Month, _) or (null, ReportingPeriod.Month) => 365.25 / 12,
        _ => 7,
    };
}
