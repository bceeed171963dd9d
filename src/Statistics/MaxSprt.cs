namespace Sequential.Statistics;

/// <summary>Exact calculations for the maximized sequential probability ratio test. All are safe to call concurrently.</summary>
public static class MaxSprt
{
    /// <summary>Rises whenever a critical value could come out differently, so that stored ones can be keyed by it.</summary>
    public const int SolverVersion = 1;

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
        var result = new PowerAnalysis(solved.CriticalValue, [.. rrs.Select(rr => solved.At(rr))]);
        work.End();
        return result;
    }

    /// <summary>The smallest limit at which a design has at least <paramref name="power"/> at <paramref name="rr"/>.</summary>
    /// <remarks>
    /// The limit has eight significant digits, or is a whole number of binomial events or of groups. Where alpha jumps, a
    /// larger limit can have less power. Under alpha spending with over 500 looks, a smaller limit may attain it too.
    /// </remarks>
    /// <param name="design">Its limit is ignored: give any that is valid, such as the largest of 1, D and the group size.</param>
    /// <param name="rr">The relative risk to detect, above that of the null.</param>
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

    private static double SampleSizePasses(Design design) => 70 + (7 * SolvedDesign.ExpectedPasses(design));

    private static void CheckRisks(Design design, IReadOnlyList<double> rrs, string field)
    {
        ArgumentNullException.ThrowIfNull(rrs);
        if (rrs.Count == 0 || !rrs.All(rr => rr is > 0 and <= 1000))
        {
            throw new DesignException(field, "Give a relative risk above 0 and at most 1,000.");
        }

        if (design is { Boundary: Boundary.Spending, GroupSizes: null })
        {
            throw new DesignException("groupSizes", "Power under alpha spending depends on the looks: give their group sizes.");
        }
    }

    private static void CheckGoal(Design design, double rr, double power)
    {
        CheckRisks(design, [rr], "rr");
        if (rr <= design.NullRr)
        {
            throw DesignException.Of("rr", "The relative risk to detect must be above that of the null, {0}.", design.NullRr);
        }

        if (power is not (> 0 and <= 0.999999))
        {
            throw new DesignException("power", "Power must be above 0 and at most 0.999999.");
        }

        if (design.GroupSizes is { Count: > 1 })
        {
            throw new DesignException("groupSizes", "A list of group sizes fixes the limit. Give one size for all looks.");
        }
    }
}
