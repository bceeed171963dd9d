namespace Sequential.Statistics;

/// <summary>The relative risk that a look's counts suggest. A value that is undefined or infinite is null.</summary>
/// <param name="Rr">The maximum likelihood estimate, against the baseline whatever the test margin.</param>
/// <param name="RrLower">The lower end of the exact 95% interval, which is not adjusted for repeated looks.</param>
/// <param name="RrUpper">The upper end of that interval.</param>
/// <param name="Llr">The log likelihood ratio against the design's null: 0 with no departure in a tested direction.</param>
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
        Sample.Check(design, sample, observed);
        if (sample.Size == 0)
        {
            return new Estimate(null, null, null, 0);
        }

        var law = new CountLaw(design, sample, observed);
        var (lower, upper) = ExactInterval.Of(law, observed);
        var rr = sample.ByRatio is null ? observed / sample.Size : law.Fit(observed);
        return new Estimate(Finite(rr), Finite(lower), Finite(upper), sample.Llr(design, observed));
    }

    internal static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
