namespace Sequential.Statistics.Monitoring;

/// <summary>The distribution of a study's whole count at any relative risk, as if it were looked at only once.</summary>
internal sealed class CountLaw
{
    /// <summary>Above this variance, and 20 for each ratio, a Fourier series is quicker than adding up probabilities.</summary>
    private const double LargeVariance = 2_500;

    private readonly MatchedEvents? _events;
    private readonly double _dispersion;
    private readonly Band _scratch = new();

    public CountLaw(Design design, Sample sample, long observed)
    {
        // Given their total, the new events are binomial among the new and the historical ones.
        _events = (sample.ByRatio, design.HistoricalEvents) switch
        {
            ({ } byRatio, _) => new(byRatio),
            (_, { } h) => new([(h, observed + h)]),
            _ => null,
        };
        _dispersion = design.Dispersion;
        Scale = sample.ByRatio is null ? sample.Size : 1;
    }

    /// <summary>The parameter of the other members is the relative risk times this.</summary>
    public double Scale { get; }

    public long Most => _events?.Total ?? long.MaxValue;

    public bool IsPoisson => _events is null && _dispersion == 1;

    /// <summary>The parameter at which a count is the mean.</summary>
    public double Fit(double count) => _events?.MostLikelyRr(count) ?? count;

    public double Variance(double parameter) => _events?.Variance(parameter) ?? Single(parameter).Variance;

    /// <summary>The chance of each count or more. It holds until the next call.</summary>
    public Func<long, double> Tail(double parameter)
    {
        if (Variance(parameter) > LargeVariance + (_events is null ? Math.Pow(Single(parameter).Skew, 2) : 20 * _events.Ratios))
        {
            return new FourierTail(Band.AtZero(), _events?.Increments(parameter) ?? [Single(parameter)]).From;
        }

        if (_events is not null)
        {
            return _events.Cases(parameter).MassFrom;
        }

        Single(parameter).WriteTo(_scratch);
        return _scratch.MassFrom;
    }

    private Increment Single(double mean) =>
        _dispersion > 1 ? Increment.NegativeBinomial(mean / (_dispersion - 1), _dispersion - 1) : Increment.Poisson(mean);
}
