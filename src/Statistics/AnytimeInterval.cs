namespace Sequential.Statistics;

/// <summary>
/// An interval that holds the true relative risk at all looks together with a chance of at least 95%, however often it is read
/// and whatever prompted a look. It is Robbins' mixture interval (1970), and does not allow for bias.
/// </summary>
/// <param name="RrLower">The lower end.</param>
/// <param name="RrUpper">The upper end; null where that is infinite.</param>
public sealed record AnytimeInterval(double RrLower, double? RrUpper)
{
    private const double MissChance = 0.05;

    /// <summary>Every relative risk whose likelihood is above 0.05 of the mean over the density 1 / (1 + RR)².</summary>
    /// <remarks>With a dispersion the log likelihood is divided by it, and the 95% is approximate.</remarks>
    /// <param name="design">Gives the model.</param>
    /// <param name="sample">What the events are compared with.</param>
    /// <param name="observed">The events, or for a binomial design the cases.</param>
    /// <returns>Null without a sample.</returns>
    public static AnytimeInterval? Of(Design design, Sample sample, long observed)
    {
        Sample.Check(design, sample, observed);
        if (sample.Size == 0)
        {
            return null;
        }

        var likelihood = RiskLikelihood.Of(design, sample, observed);
        var mixture = likelihood.Mix();
        var level = mixture.LogMean + Math.Log(MissChance);

        // The mixture's peak is always inside the interval, so each end is sought on its own side of that.
        var reach = mixture.Width * Math.Sqrt(2 * (likelihood.Log(mixture.Peak) - level));
        var slope = reach / (mixture.Width * mixture.Width);
        var allAreCases = design.Model == Model.Binomial && observed == sample.Size;
        return new(observed == 0 ? 0 : Lower(), allAreCases ? null : Estimate.Finite(Upper()));

        double Lower() => Math.Exp(
            RootSearch.Find(logRr => likelihood.Log(Math.Min(logRr, mixture.Peak)) - level, mixture.Peak - reach, slope));

        double Upper() => Math.Exp(
            RootSearch.Find(logRr => level - likelihood.Log(Math.Max(logRr, mixture.Peak)), mixture.Peak + reach, slope));
    }
}
