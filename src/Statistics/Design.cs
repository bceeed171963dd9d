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

    /// <summary>The same with a dispersion, where a large state's deaths in a year are to fit.</summary>
    internal const double MaxDispersedVariance = 10_000_000;

    private Spending _spending;
    private ValueList<SpendingPoint>? _spendingTable;
    private Tails _tails;
    private double? _lowerAlpha;
    private ValueList<long?>? _thresholds;
    private ValueList<long?>? _lowerThresholds;
    private int? _eventLimit;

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
        GroupSizes = ValueList<double>.Of(groupSizes);
        HistoricalEvents = historicalEvents;
        DesignRules.Check(this);
    }

    /// <summary>T, where surveillance ends: in expected events, or for a binomial design in cases plus controls.</summary>
    public double Limit { get; private init; }

    /// <summary>M, the fewest events (binomial: cases) that may signal.</summary>
    public int MinEvents { get; private init; }

    /// <summary>D, before which there is no test, in the units of the limit.</summary>
    public double Delay { get; private init; }

    /// <summary>The chance of a false signal over the whole study, from 1e-7 to 0.5.</summary>
    public double Alpha { get; private init; }

    /// <summary>The relative risk under the null (the test margin), from 0.01 to 100. It does not rescale T or D.</summary>
    public double NullRr { get; }

    /// <summary>How events arise.</summary>
    public Model Model { get; }

    /// <summary>How thresholds are set.</summary>
    public Boundary Boundary { get; private init; }

    /// <summary>The exponent of power spending, above 0 and at most 10, by default 0.5. Null for any other boundary.</summary>
    public double? Rho { get; private init; }

    /// <summary>Binomial only, and required there: controls per case at a relative risk of 1.</summary>
    public double? Ratio { get; }

    /// <summary>
    /// The sizes between planned looks, which add up to the limit; null for continuous monitoring. A single size serves
    /// for all looks, and the last group is then whatever remains.
    /// </summary>
    public IReadOnlyList<double>? GroupSizes { get; private init; }

    /// <summary>Conditional only, and required there: the number of events behind the baseline rate.</summary>
    public int? HistoricalEvents { get; }

    /// <summary>Poisson only: the variance of a count over its mean, from 1, which is the default, to 100.</summary>
    /// <remarks>Above 1, further events are negative binomial. The LLR stays Poisson's, and the thresholds rise.</remarks>
    /// <exception cref="DesignException">It is out of range, or does not apply.</exception>
    public double Dispersion { get; init => Set(ref field, value); } = 1;

    /// <summary>A systematic error that multiplies every relative risk. Alpha and power are then averages over it.</summary>
    /// <remarks>It is for <see cref="MaxSprt"/>'s calculations, and needs a flat boundary and a limit up to 10,000.</remarks>
    /// <exception cref="DesignException">It does not apply.</exception>
    public Bias? Bias { get; init => Set(ref field, value); }

    /// <summary>Conditional only: what ended the history. Null is taken as a fixed count.</summary>
    /// <exception cref="DesignException">It does not apply.</exception>
    public History? History { get; init => Set(ref field, value); }

    /// <summary>The shape of a spending boundary. For a table, set <see cref="SpendingTable"/>.</summary>
    /// <exception cref="DesignException">It does not apply.</exception>
    public Spending Spending
    {
        get => _spending;
        init
        {
            Rho = value == Spending.Power && Boundary == Boundary.Spending ? Rho ?? 0.5 : null;
            Set(ref _spending, value);
        }
    }

    /// <summary>The points through which the budget runs, from no alpha at size 0 to all of it at the limit.</summary>
    /// <exception cref="DesignException">They do not rise, lie outside that range, or do not apply.</exception>
    public IReadOnlyList<SpendingPoint>? SpendingTable
    {
        get => _spendingTable;
        init
        {
            if (value is not null)
            {
                _spending = Spending.Table;
                Rho = null;
            }

            Set(ref _spendingTable, ValueList<SpendingPoint>.Of(value));
        }
    }

    /// <summary>Which departures can signal. Own thresholds settle it.</summary>
    /// <exception cref="DesignException">It does not apply.</exception>
    public Tails Tails
    {
        get => _tails;
        init
        {
            _lowerAlpha = value == Tails.Two ? _lowerAlpha : null;
            Set(ref _tails, value);
        }
    }

    /// <summary>With two tails, the lower one's part of alpha, by default half. Otherwise null. Set the tails first.</summary>
    /// <exception cref="DesignException">It is out of range, or does not apply.</exception>
    public double? LowerAlpha
    {
        get => _lowerAlpha ?? (Tails == Tails.Two ? Alpha / 2 : null);
        init => Set(ref _lowerAlpha, Tails == Tails.Two && value == Alpha / 2 ? null : value);
    }

    /// <summary>A protocol's own counts at or above which each planned look signals. A null one cannot signal.</summary>
    /// <remarks>They take the place of the boundary and of M, and may have more alpha than the design's.</remarks>
    /// <exception cref="DesignException">They do not fit the planned looks, or do not apply.</exception>
    public IReadOnlyList<long?>? Thresholds
    {
        get => _thresholds;
        init
        {
            if (value is not null)
            {
                _tails = _lowerThresholds is null ? Tails.Upper : Tails.Two;
            }

            Set(ref _thresholds, ValueList<long?>.Of(value));
        }
    }

    /// <summary>As <see cref="Thresholds"/>, for the counts at or below which each planned look signals.</summary>
    public IReadOnlyList<long?>? LowerThresholds
    {
        get => _lowerThresholds;
        init
        {
            if (value is not null)
            {
                _tails = _thresholds is null ? Tails.Lower : Tails.Two;
            }

            Set(ref _lowerThresholds, ValueList<long?>.Of(value));
        }
    }

    /// <summary>Conditional only: the limit in events that <see cref="Limit"/> stands for, if it was given so.</summary>
    /// <remarks>Use <see cref="WithEventLimit"/>. Set this only to read back a design that it gave.</remarks>
    /// <exception cref="DesignException">It is out of range, or does not apply.</exception>
    public int? EventLimit { get => _eventLimit; init => Set(ref _eventLimit, value); }

    /// <summary>Whether to take a limit so short that even a signal at the Mth event has less than alpha.</summary>
    /// <remarks>That is then the test, and its attained alpha says how much less. Otherwise a solve refuses it.</remarks>
    public bool AllowShortLimit { get; init; }

    /// <summary>Whether one critical value for each tail sets the thresholds.</summary>
    internal bool IsFlat => Boundary == Boundary.Flat && !HasOwnThresholds;

    /// <summary>The largest variance of the count at which a look still carries its whole distribution.</summary>
    internal double CarriedVariance => Dispersion > 1 && NullRr * Limit * Dispersion > MaxVariance
        ? 2 * NullRr * Limit * Dispersion
        : 1.001 * MaxVariance;

    internal bool HasOwnThresholds => (_thresholds ?? _lowerThresholds) is not null;

    /// <summary>This conditional design, with the limit after which no signal of so many events or fewer is possible.</summary>
    /// <remarks>It takes a solve. This design's own limit plays no part.</remarks>
    /// <exception cref="DesignException">The number is out of range, the delay outlasts it, or it does not apply.</exception>
    public Design WithEventLimit(int events)
    {
        DesignRules.CheckEventLimit(this, events);
        var limit = EventLimits.Solve(ContinuousAndFlat() with { Limit = events / NullRr, _eventLimit = events });
        return Checked(this with { Limit = limit, _eventLimit = events });
    }

    /// <summary>
    /// This spending design with another limit. A table is stretched to it, and a list of planned looks is dropped.
    /// </summary>
    /// <exception cref="DesignException">The boundary is not a spending one, or the limit is out of range.</exception>
    public Design WithAmendedLimit(double limit)
    {
        DesignRules.Require(Boundary == Boundary.Spending, "limit",
            "Only a spending boundary's limit can change. Any other's thresholds were set for the limit that it has.");
        if (limit == Limit)
        {
            return this;
        }

        return Checked(this with
        {
            Limit = limit,
            GroupSizes = GroupSizes is [var size] && size <= limit ? GroupSizes : null,
            _eventLimit = null,
            _spendingTable = ValueList<SpendingPoint>.Of(
                _spendingTable?.Select(point => point with { Size = point.Size / Limit * limit })),
        });
    }

    internal Design With(double limit) => With(limit, MinEvents, Delay, GroupSizes);

    internal Design With(double limit, int minEvents, double delay, IReadOnlyList<double>? groupSizes) => Checked(this with
    {
        Limit = limit,
        MinEvents = minEvents,
        Delay = delay == 0 ? 0 : delay,
        GroupSizes = ValueList<double>.Of(groupSizes),
        _eventLimit = null,
    });

    internal Design ContinuousAndFlat() =>
        this with { Boundary = Boundary.Flat, Rho = null, GroupSizes = null, _spending = Spending.Power, _spendingTable = null };

    /// <summary>The test to which a sequential p-value refers. Only its limit, M, D, null and model are this design's.</summary>
    internal Design ContinuousUpperTail() =>
        new(Limit, MinEvents, Delay, nullRr: NullRr, model: Model, ratio: Ratio, historicalEvents: HistoricalEvents)
        {
            Dispersion = Dispersion,
            History = History,
        };

    internal Design SpendingBy(IEnumerable<SpendingPoint> table, double alpha) =>
        this with { Boundary = Boundary.Spending, Alpha = alpha, SpendingTable = [.. table] };

    /// <summary>Each tail as a design of its own, with its part of alpha. The upper comes first.</summary>
    internal Design[] Sides() => LowerAlpha is { } lower ? [Side(Tails.Upper, Alpha - lower), Side(Tails.Lower, lower)] : [this];

    private static Design Checked(Design design)
    {
        DesignRules.Check(design);
        return design;
    }

    private Design Side(Tails tail, double alpha) => this with
    {
        Alpha = alpha,
        _tails = tail,
        _lowerAlpha = null,
        _thresholds = tail == Tails.Upper ? _thresholds : null,
        _lowerThresholds = tail == Tails.Lower ? _lowerThresholds : null,
        _spendingTable = ValueList<SpendingPoint>.Of(
            _spendingTable?.Select(point => point with { Alpha = point.Alpha / Alpha * alpha })),
    };

    private void Set<T>(ref T option, T value)
    {
        if (!EqualityComparer<T>.Default.Equals(option, value))
        {
            option = value;
            DesignRules.Check(this);
        }
    }
}
