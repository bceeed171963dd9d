namespace Sequential.Statistics;

/// <summary>The choices that fix a sequential test before any data are seen. It cannot be built invalid.</summary>
/// <remarks>Whether alpha can be reached takes a solve, so <see cref="MaxSprt"/> decides that.</remarks>
public sealed record Design
{
    /// <summary>The largest limit of any design.</summary>
    public const double MaxLimit = 1_000_000;

    internal const double MinSize = 1e-9;

    /// <summary>The work of a solve, or of a look, grows with the variance of the count at the limit.</summary>
    internal const double MaxVariance = 4_000_000;

    /// <summary>Checks a design and fills in its defaults. Each argument is described at its property.</summary>
    /// <exception cref="DesignException">A value is out of range, is missing or does not apply.</exception>
    public Design(
        double limit,
        int minEvents = 4,
        double delay = 0,
        double alpha = 0.05,
        double nullRr = 1,
        Model model = Model.Poisson,
        Boundary boundary = Boundary.Flat,
        double? rho = null,
        double? ratio = null,
        IReadOnlyList<double>? groupSizes = null,
        int? historicalEvents = null)
    {
        Limit = limit;
        MinEvents = minEvents;
        Delay = delay == 0 ? 0 : delay; // Negative zero would print as another design.
        Alpha = alpha;
        NullRr = nullRr;
        Model = model;
        Boundary = boundary;
        Rho = boundary == Boundary.Spending ? rho ?? 0.5 : rho;
        Ratio = ratio;
        GroupSizes = groupSizes is null ? null : new GroupSizeList(groupSizes);
        HistoricalEvents = historicalEvents;
        DesignRules.Check(this);
    }

    /// <summary>T, where surveillance ends: in expected events, or for a binomial design in cases plus controls.</summary>
    public double Limit { get; }

    /// <summary>M, the fewest events (binomial: cases) that may signal.</summary>
    public int MinEvents { get; }

    /// <summary>D, before which there is no test, in the units of the limit.</summary>
    public double Delay { get; }

    /// <summary>The chance of a false signal over the whole study, from 1e-7 to 0.5.</summary>
    public double Alpha { get; }

    /// <summary>The relative risk under the null (the test margin), from 0.01 to 100. It does not rescale T or D.</summary>
    public double NullRr { get; }

    /// <summary>How events arise.</summary>
    public Model Model { get; }

    /// <summary>How thresholds are set.</summary>
    public Boundary Boundary { get; }

    /// <summary>The exponent of a spending boundary, above 0 and at most 10, by default 0.5. Null for a flat one.</summary>
    public double? Rho { get; }

    /// <summary>Binomial only, and required there: controls per case at a relative risk of 1.</summary>
    public double? Ratio { get; }

    /// <summary>
    /// The sizes between planned looks, which add up to the limit; null for continuous monitoring. A single size serves
    /// for all looks, and the last group is then whatever remains.
    /// </summary>
    public IReadOnlyList<double>? GroupSizes { get; }

    /// <summary>Conditional only, and required there: the number of events behind the baseline rate.</summary>
    public int? HistoricalEvents { get; }

    /// <summary>Poisson only: the variance of a count over its mean, from 1, which is the default, to 100.</summary>
    /// <remarks>Above 1, further events are negative binomial. The LLR stays Poisson's, and the thresholds rise.</remarks>
    /// <exception cref="DesignException">It is out of range, or does not apply.</exception>
    public double Dispersion
    {
        get;
        init
        {
            field = value;
            DesignRules.Check(this);
        }
    } = 1;

    /// <summary>A systematic error that multiplies every relative risk. Alpha and power are then averages over it.</summary>
    /// <remarks>It is for <see cref="MaxSprt"/>'s calculations, and needs a flat boundary and a limit up to 10,000.</remarks>
    /// <exception cref="DesignException">It does not apply.</exception>
    public Bias? Bias
    {
        get;
        init
        {
            field = value;
            DesignRules.Check(this);
        }
    }

    internal Design With(double limit) => With(limit, MinEvents, Delay, GroupSizes);

    internal Design With(double limit, int minEvents, double delay, IReadOnlyList<double>? groupSizes) =>
        new(limit, minEvents, delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, groupSizes, HistoricalEvents)
        {
            Dispersion = Dispersion,
            Bias = Bias,
        };
}
