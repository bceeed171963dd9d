namespace Sequential.Statistics;

/// <summary>The thresholds that a live study gets at a schedule of looks. Its power then follows without another solve.</summary>
public sealed class LookSchedule
{
    private const double LargestRr = 1_000;

    /// <summary>In the log of the relative risk.</summary>
    private const double Tolerance = 1e-5;

    private readonly Design _design;
    private readonly Steps _steps;
    private readonly Work _work;

    private LookSchedule(Design design, Steps steps, double alpha, Work work)
    {
        _design = design;
        _steps = steps;
        _work = work;
        Alpha = alpha;
    }

    /// <summary>The chance of a false signal at these looks.</summary>
    public double Alpha { get; }

    /// <summary>The schedule of a study whose data come in equal parts.</summary>
    /// <remarks>Its last look is on a day that was fixed beforehand, and so may spend all the alpha that is left.</remarks>
    /// <param name="design">The design.</param>
    /// <param name="solved">Its critical value.</param>
    /// <param name="size">The size at the last look, above 0. Looks end with the first that reaches the limit.</param>
    /// <param name="looks">How many parts make that size, from 1 to 10,000.</param>
    /// <param name="options">Threads and cancellation.</param>
    /// <exception cref="DesignException">A value is out of range.</exception>
    public static LookSchedule Even(Design design, CriticalValue solved, double size, int looks, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(solved);
        DesignRules.Require(looks is >= 1 and <= 10_000, "looks", "The number of looks must be from 1 to 10,000.");
        DesignRules.Require(size > 0, "size", "The size must be above 0.");
        var sizes = Enumerable.Range(1, looks)
            .Select(look => look == looks ? size : size * look / looks)
            .Select(soFar => Math.Min(design.Model == Model.Binomial ? Math.Ceiling(soFar) : soFar, design.Limit))
            .Distinct();
        var work = new Work(options, 1);
        var start = SequentialTest.Start(design, solved.Value, solved.Lower?.Value);
        var (steps, end) = start.Ahead(Sample.Expected(0), [.. sizes], work, endsFinally: true);
        return new(design, steps, end.AlphaSpent, work);
    }

    /// <summary>The chance of a signal at a true relative risk, above 0 and at most 1,000.</summary>
    /// <exception cref="DesignException">The relative risk is out of range.</exception>
    public double Power(double rr)
    {
        DesignRules.Require(rr is > 0 and <= LargestRr, "rr", "Give a relative risk above 0 and at most 1,000.");
        return Math.Min(1, new Chances(_design, rr, _work).WithBias(_steps, logBias: 0));
    }

    /// <summary>The smallest relative risk above the null's that has this power. Null if none up to 1,000 has.</summary>
    /// <param name="power">Above the design's alpha and at most 0.999999.</param>
    /// <exception cref="DesignException">The power is out of range.</exception>
    public double? SmallestRr(double power)
    {
        DesignRules.Require(
            power > _design.Alpha && power <= 0.999999, "power", "Power must be above alpha and at most 0.999999.");
        if (_design.Tails == Tails.Lower)
        {
            return null;
        }

        // Power is nearly logistic in the log of the relative risk, and rises over about three standard errors.
        var least = Math.Log(_design.NullRr);
        var most = Math.Log(LargestRr);
        var size = _steps.Times[_steps.Count];
        var spread = Math.Log(1 + (3 / Math.Sqrt(_design.Model == Model.Binomial ? size / 4 : size)));
        var search = new RootSearch(slope: 5 / spread, stride: spread);
        var logRr = Math.Min(least + spread, most);
        for (var trial = 0; trial < RootSearch.MostTrials; trial++)
        {
            var surplus = Logit(Power(Math.Min(Math.Exp(logRr), LargestRr))) - Logit(power);
            if (surplus < 0 && logRr >= most)
            {
                return null;
            }

            search.Add(logRr, surplus);
            var next = Math.Clamp(search.Next(), least, most);
            if (Math.Abs(next - logRr) < Tolerance)
            {
                return Math.Exp(next);
            }

            logRr = next;
        }

        throw new ArithmeticException("The search for a relative risk did not converge.");
    }

    private static double Logit(double chance)
    {
        var inside = Math.Clamp(chance, 1e-15, 1 - 1e-15);
        return Math.Log(inside / (1 - inside));
    }
}
