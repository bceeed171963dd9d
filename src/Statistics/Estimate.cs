namespace Sequential.Statistics;

/// <summary>The relative risk that a look's counts suggest. A value that is undefined or infinite is null.</summary>
/// <param name="Rr">The maximum likelihood estimate, against the baseline whatever the test margin.</param>
/// <param name="RrLower">The lower end of the exact 95% interval, which is not adjusted for repeated looks.</param>
/// <param name="RrUpper">The upper end of that interval.</param>
/// <param name="Llr">The log likelihood ratio against the design's null: 0 with no sample or no excess.</param>
public sealed record Estimate(double? Rr, double? RrLower, double? RrUpper, double Llr)
{
    /// <summary>Estimates the relative risk from cumulative counts.</summary>
    /// <remarks>
    /// The interval is Garwood's for Poisson data and Clopper and Pearson's for binomial data, extended to a sum of binomials
    /// where ratios vary. For conditional data it is the exact interval for the ratio of two Poisson rates. With a
    /// dispersion it is that of a negative binomial count.
    /// </remarks>
    /// <param name="design">Gives the model and the null.</param>
    /// <param name="sample">What the events are compared with.</param>
    /// <param name="observed">The events, or for a binomial design the cases.</param>
    public static Estimate Of(Design design, Sample sample, long observed)
    {
        ArgumentNullException.ThrowIfNull(design);
        Sample.Check(design, sample);
        ArgumentOutOfRangeException.ThrowIfNegative(observed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(observed, (long)(sample.ByRatio is null ? Sample.MaxSize : sample.Size));
        if (sample.Size == 0)
        {
            return new Estimate(null, null, null, 0);
        }

        double rr, lower, upper;
        if (sample.ByRatio is { } byRatio)
        {
            var events = new MatchedEvents(byRatio);
            rr = events.MostLikelyRr(observed);
            (lower, upper) = ExactInterval.Binomial(events, observed);
        }
        else
        {
            // Given their total, the new events are binomial among the new and the historical ones.
            var (least, most) = design.HistoricalEvents is { } h
                ? ExactInterval.Binomial(new MatchedEvents([(h, observed + h)]), observed)
                : design.Dispersion > 1 ? ExactInterval.Dispersed(observed, design.Dispersion)
                : ExactInterval.Poisson(observed);
            (rr, lower, upper) = (observed / sample.Size, least / sample.Size, most / sample.Size);
        }

        return new Estimate(Finite(rr), Finite(lower), Finite(upper), sample.Llr(design, observed));
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
