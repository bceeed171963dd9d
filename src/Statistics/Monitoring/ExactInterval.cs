namespace Sequential.Statistics.Monitoring;

/// <summary>Exact 95% limits: the parameters at which the observed count is just in the upper or the lower 2.5%.</summary>
internal sealed class ExactInterval
{
    private const double Tail = 0.025;
    private const double Z = 1.96;

    /// <summary>Above this variance a Fourier series is quicker than adding up probabilities.</summary>
    private const double LargeVariance = 2_500;

    /// <summary>A Poisson interval depends on the count alone, and most studies' counts are small.</summary>
    private static readonly Tuple<double, double>?[] KnownPoisson = new Tuple<double, double>?[2_048];

    private readonly Band _scratch = new();
    private Band _counts = new();
    private Band _next = new();

    /// <summary>Garwood's interval for a Poisson mean.</summary>
    public static (double Lower, double Upper) Poisson(long observed)
    {
        return observed < KnownPoisson.Length ? (KnownPoisson[observed] ??= Solve().ToTuple()).ToValueTuple() : Solve();

        (double, double) Solve() =>
            new ExactInterval().Limits(observed, long.MaxValue, mean => [Increment.Poisson(mean)], count => count);
    }

    /// <summary>The interval for the mean of a negative binomial count.</summary>
    public static (double Lower, double Upper) Dispersed(long observed, double dispersion) => new ExactInterval().Limits(
        observed, long.MaxValue, mean => [Increment.NegativeBinomial(mean / (dispersion - 1), dispersion - 1)], count => count);

    /// <summary>The interval for RR: with one ratio, Clopper and Pearson's.</summary>
    public static (double Lower, double Upper) Binomial(MatchedEvents events, long cases) =>
        new ExactInterval().Limits(cases, events.Total, events.Cases, events.MostLikelyRr);

    private (double Lower, double Upper) Limits(long observed, long most, Func<double, Increment[]> at, Func<double, double> fit)
    {
        return (observed == 0 ? 0 : Limit(observed, -1), observed == most ? double.PositiveInfinity : Limit(observed + 1, +1));

        // Solves P(count or more) = 2.5% for the lower limit (side -1), or 97.5% for the upper, in the log of the parameter.
        double Limit(long count, int side)
        {
            var centre = fit(count - 0.5);
            var deviation = Math.Sqrt(Math.Max(Variance(at(centre)), 0.25));
            var guess = Math.Log(centre) + (side * Z / deviation);
            return Math.Exp(RootSearch.Find(Distance, guess, slope: deviation));

            // √(-2 ln tail) is nearly a normal score, and so nearly linear.
            double Distance(double logParameter)
            {
                var upper = UpperTail(at(Math.Exp(logParameter)), count);
                var tail = Math.Clamp(side < 0 ? upper : 1 - upper, 0, 1);
                return side * (Math.Sqrt(-2 * Math.Log(tail)) - Math.Sqrt(-2 * Math.Log(Tail)));
            }
        }
    }

    private static double Variance(Increment[] increments)
    {
        var variance = 0.0;
        foreach (var increment in increments)
        {
            variance += increment.Variance;
        }

        return variance;
    }

    private double UpperTail(Increment[] increments, long count)
    {
        if (Variance(increments) > LargeVariance + (increments[0].Skew * increments[0].Skew))
        {
            return new FourierTail(Band.AtZero(), increments).From(count);
        }

        increments[0].WriteTo(_counts);
        foreach (var increment in increments.AsSpan(1))
        {
            increment.WriteTo(_scratch);
            Convolution.Convolve(_counts, _scratch, _next);
            _next.Trim();
            (_counts, _next) = (_next, _counts);
        }

        return _counts.MassFrom(count);
    }
}
