namespace Sequential.Statistics;

/// <summary>Exact calculations for the maximized sequential probability ratio test. All are safe to call concurrently.</summary>
public static class MaxSprt
{
    /// <summary>Rises whenever a critical value could come out differently, so that stored ones can be keyed by it.</summary>
    public const int SolverVersion = 1;

    private const string RiskFault = "Give a relative risk above 0 and at most 1,000.";

    /// <summary>The least critical value that holds the design's alpha.</summary>
    /// <exception cref="DesignException">Alpha cannot be reached. The exception says which limit would work.</exception>
    public static CriticalValue CriticalValue(
        Design design, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        CriticalValue(design, new SolveOptions { Progress = progress, CancellationToken = cancellationToken });

    /// <inheritdoc cref="CriticalValue(Design, IProgress{double}, CancellationToken)"/>
    public static CriticalValue CriticalValue(Design design, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(design);
        var work = new Work(options, SolvedDesign.ExpectedPasses(design));
        var result = new SolvedDesign(design, work).CriticalValue;
        work.End();
        return result;
    }

    /// <summary>Power, time to signal and expected sample size at a true relative risk, above 0 and at most 1,000.</summary>
    /// <exception cref="DesignException">Alpha cannot be reached, or a spending design has no planned looks.</exception>
    public static Performance Power(Design design, double rr) => Power(design, [rr]).Results[0];

    /// <summary>As <see cref="Power(Design, double)"/> for several relative risks, with one solve.</summary>
    public static PowerAnalysis Power(Design design, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        CheckRisks(design, rrs, "rr");
        var work = new Work(options, SolvedDesign.ExpectedPasses(design) + rrs.Count);
        var solved = new SolvedDesign(design, work);
        return Evaluate(design, solved.CriticalValue, solved.Steps, rrs, work);
    }

    /// <summary>The same for a study that stops short of its limit, at <paramref name="size"/>, under its full design.</summary>
    /// <exception cref="DesignException">As for <see cref="Power(Design, double)"/>, or the size is out of range.</exception>
    public static PowerAnalysis PowerBy(Design design, double size, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        CheckRisks(design, rrs, "rr");
        DesignRules.Require(size > 0 && size <= design.Limit && (design.Model != Model.Binomial || double.IsInteger(size)),
            "by", "The size must be above 0 and at most the limit, and a whole number if it counts events.");
        var work = new Work(options, SolvedDesign.ExpectedPasses(design) + rrs.Count);
        var solved = new SolvedDesign(design, work);
        return Evaluate(design, solved.CriticalValue, solved.Steps.Until(size), rrs, work);
    }

    /// <summary>The same for a binomial study whose planned looks each add their events at a ratio of their own.</summary>
    /// <remarks>
    /// The thresholds are those that a live study would choose, or else the design's own. The design's ratio serves only to set
    /// a flat boundary's critical value or a Wald budget.
    /// </remarks>
    /// <exception cref="DesignException">
    /// As for <see cref="Power(Design, double)"/>, or the ratios do not fit the looks.
    /// </exception>
    public static PlannedRatios PowerWithRatios(
        Design design, IReadOnlyList<double> ratios, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(ratios);
        var plan = new RatioPlan(design, ratios);
        CheckRisks(design, rrs, "rr");
        var work = new Work(options, SolvedDesign.ExpectedPasses(design) + 2 + rrs.Count);
        var result = plan.Evaluate(new SolvedDesign(design, work).CriticalValue, rrs, work);
        work.End();
        return result;
    }

    /// <summary>What a live study of this design does if its data come in equal parts, whatever looks it planned.</summary>
    /// <param name="design">The design.</param>
    /// <param name="solved">Its critical value.</param>
    /// <param name="looks">How many parts reach the limit, from 1 to 10,000.</param>
    /// <param name="rrs">True relative risks, if any.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <returns>Its attained alpha is what those looks use.</returns>
    /// <exception cref="DesignException">A value is out of range.</exception>
    public static PowerAnalysis OnSchedule(
        Design design, CriticalValue solved, int looks, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(solved);
        ArgumentNullException.ThrowIfNull(rrs);
        DesignRules.Require(looks is >= 1 and <= 10_000, "looks", "The number of looks must be from 1 to 10,000.");
        DesignRules.Require(rrs.All(IsRisk), "rr", RiskFault);
        var start = SequentialTest.Start(design, solved.Value, solved.Lower?.Value);
        var work = new Work(options, 1 + rrs.Count);
        var (steps, end) = start.Ahead(Sample.Expected(0), LookPlan.Even(design, 0, looks), work);
        return Evaluate(design, solved with { AttainedAlpha = end.AlphaSpent }, steps, rrs, work);
    }

    /// <summary>
    /// The boundary that signals or ends soonest, among those with the design's looks and alpha and a given power.
    /// </summary>
    /// <param name="design">Poisson or binomial, with planned looks or a look at every event. Its boundary is ignored.</param>
    /// <param name="rr">The relative risk to detect, above that of the null.</param>
    /// <param name="power">Above alpha and at most 0.999999.</param>
    /// <param name="objective">What is to be least.</param>
    /// <param name="options">Progress and cancellation.</param>
    /// <exception cref="DesignException">
    /// No boundary has the power, the problem is too large, or an option does not apply.
    /// </exception>
    public static Optimum Optimize(
        Design design, double rr, double power, Objective objective = Objective.TimeToSignal, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        DesignRules.Require(design is { Model: not Model.Conditional, Dispersion: 1, Bias: null },
            "model", "Only plain Poisson and binomial designs can be optimized.");
        DesignRules.Require(
            design is { Tails: Tails.Upper, HasOwnThresholds: false }, "tails", "Only the upper tail is optimized.");
        DesignRules.Require(design.GroupSizes is not null || design.Model == Model.Binomial,
            "groupSizes", "An optimal boundary depends on the looks: give their group sizes.");
        CheckPower(design, rr, power);
        var work = new Work(options, 300);
        var planned = design.ContinuousAndFlat().With(design.Limit, design.MinEvents, design.Delay, design.GroupSizes ?? [1]);
        var result = new OptimalSearch(planned, rr, power, objective, work).Solve();
        work.End();
        return result;
    }

    /// <summary>The smallest limit at which a design has at least <paramref name="power"/> at <paramref name="rr"/>.</summary>
    /// <remarks>
    /// The limit has eight significant digits, or is a whole number of binomial events or of groups. Where alpha jumps, a
    /// larger limit can have less power. Under alpha spending with over 500 looks, a smaller limit may attain it too.
    /// </remarks>
    /// <param name="design">Its limit is ignored: give any that is valid, such as the largest of 1, D and the group size.</param>
    /// <param name="rr">The relative risk to detect, on a side of the null's that the design tests.</param>
    /// <param name="power">Above 0 and at most 0.999999.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <exception cref="DesignException">No allowed limit attains the power, or a list of group sizes fixes it.</exception>
    public static SampleSize SampleSize(Design design, double rr, double power, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        CheckGoal(design, rr, power);
        var work = new Work(options, SampleSizePasses(design));
        var sized = new SampleSizeSearch(design, rr, power, work).Solve();
        var solved = new SolvedDesign(sized, work);
        var result = new SampleSize(sized, solved.CriticalValue, solved.At(rr));
        work.End();
        return result;
    }

    /// <summary>Sizes each combination of M and D for the same power, and compares their times to signal.</summary>
    /// <param name="design">All but its limit, M and D are kept.</param>
    /// <param name="rr">The relative risk that each choice is sized for.</param>
    /// <param name="power">The power that each choice is sized for.</param>
    /// <param name="trueRrs">The relative risks at which to compare them.</param>
    /// <param name="minEvents">The choices of M; by default the design's.</param>
    /// <param name="delays">The choices of D; by default the design's.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <returns>A row for each M, within it each D, and within that each true relative risk.</returns>
    /// <exception cref="DesignException">As for <see cref="SampleSize"/>, for any of the choices.</exception>
    public static IReadOnlyList<Comparison> Compare(
        Design design,
        double rr,
        double power,
        IReadOnlyList<double> trueRrs,
        IReadOnlyList<int>? minEvents = null,
        IReadOnlyList<double>? delays = null,
        SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        CheckGoal(design, rr, power);
        CheckRisks(design, trueRrs, "trueRr");
        Design[] choices =
        [
            .. from m in minEvents is { Count: > 0 } ? minEvents : [design.MinEvents]
               from d in delays is { Count: > 0 } ? delays : [design.Delay]
               let anyLimit = d > design.Limit && d <= Design.MaxLimit ? Math.Ceiling(d) : design.Limit
               select design.With(anyLimit, m, d, design.GroupSizes),
        ];

        var work = new Work(options, choices.Length * SampleSizePasses(design));
        var rows = new List<Comparison>();
        foreach (var choice in choices)
        {
            var sized = new SampleSizeSearch(choice, rr, power, work).Solve();
            var solved = new SolvedDesign(sized, work);
            rows.AddRange(trueRrs.Select(trueRr => new Comparison(sized, solved.At(trueRr, "trueRr"), Quickest: false)));
        }

        var quickest = rows.GroupBy(row => row.Performance.Rr)
            .ToDictionary(rivals => rivals.Key, rivals => rivals.Min(row => row.Performance.TimeToSignal));
        work.End();
        return [.. rows.Select(row => row with { Quickest = row.Performance.TimeToSignal <= quickest[row.Performance.Rr] })];
    }

    private static PowerAnalysis Evaluate(Design design, CriticalValue solved, Steps steps, IReadOnlyList<double> rrs, Work work)
    {
        var result = new PowerAnalysis(solved, [.. rrs.Select(rr => new Chances(design, rr, work).Performance(steps, "rr"))]);
        work.End();
        return result;
    }

    private static double SampleSizePasses(Design design) => 70 + (7 * SolvedDesign.ExpectedPasses(design));

    private static bool IsRisk(double rr) => rr is > 0 and <= 1000;

    private static void CheckRisks(Design design, IReadOnlyList<double> rrs, string field)
    {
        ArgumentNullException.ThrowIfNull(rrs);
        DesignRules.Require(rrs.Count > 0 && rrs.All(IsRisk), field, RiskFault);
        DesignRules.Require(design is not { Boundary: Boundary.Spending, GroupSizes: null },
            "groupSizes", "Power under alpha spending depends on the looks: give their group sizes.");
    }

    private static void CheckGoal(Design design, double rr, double power)
    {
        DesignRules.Require(design is { HasOwnThresholds: false, SpendingTable: null },
            design.HasOwnThresholds ? "thresholds" : "spendingTable", "It is written for one limit, so no other can be found.");
        CheckRisks(design, [rr], "rr");
        CheckPower(design, rr, power);
        DesignRules.Require(design.GroupSizes is not { Count: > 1 },
            "groupSizes", "A list of group sizes fixes the limit. Give one size for all looks.");
    }

    private static void CheckPower(Design design, double rr, double power)
    {
        DesignRules.Require(IsRisk(rr), "rr", RiskFault);
        if (rr == design.NullRr || design.Tails == (rr > design.NullRr ? Tails.Lower : Tails.Upper))
        {
            var side = design.Tails switch { Tails.Upper => "above", Tails.Lower => "below", _ => "other than" };
            throw DesignException.Of("rr", "The relative risk to detect must be {0} that of the null, {1}.", side, design.NullRr);
        }

        DesignRules.Require(power is > 0 and <= 0.999999, "power", "Power must be above 0 and at most 0.999999.");
    }
}
