namespace Sequential.Statistics.Monitoring;

/// <summary>
/// The log likelihood of a study's counts at a relative risk r, up to a constant. Every model has the form
/// (c ln r − r t − Σ n ln(r + ratio)) / dispersion, which is concave in ln r.
/// </summary>
/// <param name="observed">c.</param>
/// <param name="expected">Poisson: t. Otherwise 0.</param>
/// <param name="sets">The events n at each ratio. Poisson has none.</param>
/// <param name="dispersion">The variance of a count over its mean.</param>
internal sealed class RiskLikelihood(long observed, double expected, (double Ratio, long Events)[] sets, double dispersion)
{
    /// <summary>The mixture's terms are summed until they are this small beside the largest.</summary>
    private const double Negligible = 1e-10;

    public static RiskLikelihood Of(Design design, Sample sample, long observed)
    {
        if (sample.ByRatio is { } byRatio)
        {
            return new(observed, 0, byRatio, 1);
        }

        if (design.HistoricalEvents is { } h)
        {
            // The new events are the cases, and the historical ones the controls.
            var controls = design.History == History.FixedPeriod ? h + 1L : h;
            return new(observed, 0, [(h / sample.Size, observed + controls)], 1);
        }

        return new(observed, sample.Size, [], design.Dispersion);
    }

    public double Log(double logRr) => Log(logRr, Math.Exp(logRr));

    /// <summary>Averages the likelihood over the density 1 / (1 + r)².</summary>
    /// <remarks>
    /// In ln r the integrand is smooth and has one peak, so a plain sum of evenly spaced terms is good to 1e-9.
    /// </remarks>
    public Mixture Mix()
    {
        var expectedAtOne = expected + sets.Sum(set => set.Events / (1 + set.Ratio));
        var peak = Newton.Maximise(Math.Log((observed + 1) / (expectedAtOne + 1)), WeightedSlopes);
        var width = 1 / Math.Sqrt(WeightedSlopes(peak).Bend);
        var spacing = Math.Min(0.6 * width, 0.4);
        var top = WeightedLog(peak);
        var sum = 1 + SumAway(-spacing) + SumAway(spacing);
        return new(top + Math.Log(sum * spacing), peak, width);

        double SumAway(double step)
        {
            var total = 0.0;
            var term = 1.0;
            for (var logRr = peak + step; term > Negligible; logRr += step)
            {
                term = Math.Exp(WeightedLog(logRr) - top);
                total += term;
            }

            return total;
        }
    }

    private double Log(double logRr, double rr)
    {
        var log = (observed * logRr) - (expected > 0 ? rr * expected : 0);
        foreach (var (ratio, events) in sets)
        {
            log -= events * Math.Log(rr + ratio);
        }

        return log / dispersion;
    }

    /// <summary>With the logarithm of the mixing density, which in ln r is r / (1 + r)².</summary>
    private double WeightedLog(double logRr)
    {
        var rr = Math.Exp(logRr);
        return Log(logRr, rr) + logRr - (2 * Math.Log(1 + rr));
    }

    private (double Slope, double Bend) WeightedSlopes(double logRr)
    {
        var rr = Math.Exp(logRr);
        var mean = rr * expected;
        var variance = mean;
        foreach (var (ratio, events) in sets)
        {
            var cases = events * rr / (rr + ratio);
            mean += cases;
            variance += cases * ratio / (rr + ratio);
        }

        var slope = ((observed - mean) / dispersion) + ((1 - rr) / (1 + rr));
        var bend = (variance / dispersion) + (2 * rr / ((1 + rr) * (1 + rr)));
        return (slope, bend);
    }
}

/// <summary>A likelihood averaged over relative risks.</summary>
/// <param name="LogMean">The logarithm of that average.</param>
/// <param name="Peak">The ln r that adds most to it.</param>
/// <param name="Width">Roughly the standard deviation of ln r around that.</param>
internal readonly record struct Mixture(double LogMean, double Peak, double Width);
