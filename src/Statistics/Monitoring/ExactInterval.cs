namespace Sequential.Statistics.Monitoring;

/// <summary>Exact 95% limits: the relative risks at which the observed count is just in the upper or the lower 2.5%.</summary>
internal static class ExactInterval
{
    private const double Tail = 0.025;
    private const double Z = 1.96;

    /// <summary>A Poisson interval depends on the count alone, and most studies' counts are small.</summary>
    private static readonly Tuple<double, double>?[,] KnownPoisson = new Tuple<double, double>?[2, 2_048];

    /// <param name="law">The count's distribution.</param>
    /// <param name="observed">The count.</param>
    /// <param name="midP">Whether only half of the count's own chance goes into each tail.</param>
    public static (double Lower, double Upper) Of(CountLaw law, long observed, bool midP = false)
    {
        var (lower, upper) = law.IsPoisson && observed < KnownPoisson.GetLength(1)
            ? KnownPoisson[midP ? 1 : 0, observed] ??= Solve()
            : Solve();
        return (lower / law.Scale, upper / law.Scale);

        Tuple<double, double> Solve() => new(
            observed == 0 ? 0 : Limit(observed, -1),
            observed == law.Most ? double.PositiveInfinity : Limit(observed + 1, +1));

        // Solves P(count or more) = 2.5% for the lower limit (side -1), or 97.5% for the upper, in the log of the parameter.
        double Limit(long count, int side)
        {
            var centre = law.Fit(count - 0.5);
            var deviation = Math.Sqrt(Math.Max(law.Variance(centre), 0.25));
            return Math.Exp(RootSearch.Find(Distance, Math.Log(centre) + (side * Z / deviation), slope: deviation));

            // √(-2 ln tail) is nearly a normal score, and so nearly linear.
            double Distance(double logParameter)
            {
                var from = law.Tail(Math.Exp(logParameter));
                var upper = midP ? (from(observed) + from(observed + 1)) / 2 : from(count);
                var tail = Math.Clamp(side < 0 ? upper : 1 - upper, 0, 1);
                return side * (Math.Sqrt(-2 * Math.Log(tail)) - Math.Sqrt(-2 * Math.Log(Tail)));
            }
        }
    }
}
