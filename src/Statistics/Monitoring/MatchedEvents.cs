namespace Sequential.Statistics.Monitoring;

/// <summary>
/// Binomial events at one or more matching ratios. The likelihood is RR^cases / Π (RR + ratio)^events, so the total of
/// cases is all that matters: not how they fall among the ratios.
/// </summary>
internal sealed class MatchedEvents((double Ratio, long Events)[] groups)
{
    public long Total { get; } = groups.Sum(group => group.Events);

    public Increment[] Cases(double rr) => Array.ConvertAll(groups, group => Increment.Binomial(group.Events, rr / group.Ratio));

    /// <summary>The RR at which <paramref name="cases"/> are expected, which maximises their likelihood.</summary>
    public double MostLikelyRr(double cases)
    {
        var odds = cases / (Total - cases);
        if (groups.Length == 1 || cases == 0 || cases == Total)
        {
            return odds * groups[0].Ratio;
        }

        var guess = Math.Log(odds / ExpectedOdds(1));
        return Math.Exp(RootSearch.Find(logRr => Math.Log(ExpectedOdds(Math.Exp(logRr)) / odds), guess, slope: 1));
    }

    public double Llr(long cases, double nullRr)
    {
        var rr = MostLikelyRr(cases);
        var llr = 0.0;
        foreach (var (ratio, events) in rr > nullRr ? groups : [])
        {
            // At the maximum, the LLR is that of the fitted counts against those of the null.
            llr += LogLikelihoodRatio.Binomial(events / (1 + (ratio / rr)), events / (1 + (rr / ratio)), nullRr / ratio);
        }

        return llr;
    }

    private double ExpectedOdds(double rr)
    {
        var (cases, controls) = (0.0, 0.0);
        foreach (var (ratio, events) in groups)
        {
            var share = events / (rr + ratio);
            (cases, controls) = (cases + (share * rr), controls + (share * ratio));
        }

        return cases / controls;
    }
}
