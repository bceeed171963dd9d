namespace Sequential.Statistics.Monitoring;

/// <summary>
/// Binomial events at one or more matching ratios. The likelihood is RR^cases / Π (RR + ratio)^events, so the total of
/// cases is all that matters: not how they fall among the ratios.
/// </summary>
internal sealed class MatchedEvents((double Ratio, long Events)[] groups)
{
    /// <summary>With more ratios than this, tilting a known distribution is quicker than adding them up again.</summary>
    private const int FewRatios = 32;

    private (double Rr, Band Cases)? _known;

    public long Total { get; } = groups.Sum(group => group.Events);

    public int Ratios => groups.Length;

    public Increment[] Increments(double rr) =>
        Array.ConvertAll(groups, group => Increment.Binomial(group.Events, rr / group.Ratio));

    public double Mean(double rr) => Expected(rr).Cases;

    public double Variance(double rr)
    {
        var variance = 0.0;
        foreach (var (ratio, events) in groups)
        {
            variance += Increment.Binomial(events, rr / ratio).Variance;
        }

        return variance;
    }

    /// <summary>The distribution of the cases. It is not thread-safe, and the caller must not change it.</summary>
    public Band Cases(double rr)
    {
        if (groups.Length > FewRatios && _known is { } known && Tilted(known.Cases, rr / known.Rr) is { } tilted)
        {
            return tilted;
        }

        var cases = Sum(groups, rr);
        _known = (rr, cases);
        return cases;
    }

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

    public double Llr(long cases, double nullRr, Tails tails)
    {
        var rr = MostLikelyRr(cases);
        var isTested = rr > nullRr ? tails != Tails.Lower : tails != Tails.Upper;
        if (!isTested)
        {
            return 0;
        }

        var llr = 0.0;
        foreach (var (ratio, events) in groups)
        {
            // At the maximum, the LLR is that of the fitted counts against those of the null.
            var fittedCases = events / (1 + (ratio / rr));
            var fittedControls = events / (1 + (rr / ratio));
            llr += rr > nullRr
                ? LogLikelihoodRatio.Binomial(fittedCases, fittedControls, nullRr / ratio)
                : LogLikelihoodRatio.Binomial(fittedControls, fittedCases, ratio / nullRr);
        }

        return llr;
    }

    /// <summary>By halves, so that most of the convolutions are short.</summary>
    private static Band Sum(ReadOnlySpan<(double Ratio, long Events)> part, double rr)
    {
        var sum = new Band();
        var events = 0L;
        for (var index = 0; index < part.Length && events <= FewRatios; index++)
        {
            events += part[index].Events;
        }

        if (part is [var only])
        {
            Increment.Binomial(only.Events, rr / only.Ratio).WriteTo(sum);
        }
        else if (events <= FewRatios)
        {
            AddOneByOne(part, rr, sum.Reset(0, (int)events + 1));
        }
        else
        {
            Convolution.Convolve(Sum(part[..(part.Length / 2)], rr), Sum(part[(part.Length / 2)..], rr), sum);
            sum.Trim();
        }

        return sum;
    }

    private static void AddOneByOne(ReadOnlySpan<(double Ratio, long Events)> part, double rr, Span<double> mass)
    {
        mass.Clear();
        mass[0] = 1;
        var seen = 0;
        foreach (var (ratio, events) in part)
        {
            var isCase = rr / (rr + ratio);
            var isControl = ratio / (rr + ratio);
            for (var added = 0; added < events; added++)
            {
                seen++;
                for (var cases = seen; cases > 0; cases--)
                {
                    mass[cases] = (mass[cases] * isControl) + (mass[cases - 1] * isCase);
                }

                mass[0] *= isControl;
            }
        }
    }

    /// <summary>
    /// At another RR each count's chance is in proportion to factor^count. Null if dropped counts would matter.
    /// </summary>
    private Band? Tilted(Band cases, double factor)
    {
        var tilted = Band.Of(cases.Low, cases.Mass);
        var slope = Math.Log(factor);
        var mass = tilted.Mass;
        for (var index = 0; index < mass.Length; index++)
        {
            mass[index] *= Math.Exp(slope * (index - (mass.Length / 2)));
        }

        var total = tilted.MassFrom(0);
        foreach (ref var chance in mass)
        {
            chance /= total;
        }

        var lowEndIsWhole = cases.Low == 0 || mass[0] < 1e-11;
        var highEndIsWhole = cases.End > Total || mass[^1] < 1e-11;
        return double.IsFinite(total) && lowEndIsWhole && highEndIsWhole ? tilted : null;
    }

    private double ExpectedOdds(double rr)
    {
        var (cases, controls) = Expected(rr);
        return cases / controls;
    }

    private (double Cases, double Controls) Expected(double rr)
    {
        var cases = 0.0;
        var controls = 0.0;
        foreach (var (ratio, events) in groups)
        {
            var share = events / (rr + ratio);
            cases += share * rr;
            controls += share * ratio;
        }

        return (cases, controls);
    }
}
