namespace Sequential.Statistics;

/// <summary>What one look at the counts would say. None of it allows for repeated looks, so it must not decide a study.</summary>
/// <param name="PValue">One-sided and exact: for the tail that the design tests, or the smaller of two.</param>
/// <param name="MidPLower">The lower end of the 95% mid-p interval of the relative risk.</param>
/// <param name="MidPUpper">Its upper end; null where that is infinite.</param>
public sealed record NominalEstimate(double PValue, double MidPLower, double? MidPUpper)
{
    /// <summary>Takes the same counts as <see cref="Estimate.Of"/>. Null without a sample.</summary>
    /// <remarks>No p-value is given as less than <see cref="SequentialPValue.Floor"/>.</remarks>
    public static NominalEstimate? Of(Design design, Sample sample, long observed)
    {
        Sample.Check(design, sample, observed);
        if (sample.Size == 0)
        {
            return null;
        }

        var law = new CountLaw(design, sample, observed);
        var from = law.Tail(design.NullRr * law.Scale);
        var excess = from(observed);
        var deficit = 1 - from(observed + 1);
        var chance = design.Tails switch { Tails.Upper => excess, Tails.Lower => deficit, _ => Math.Min(excess, deficit) };
        var (lower, upper) = ExactInterval.Of(law, observed, midP: true);
        return new(Math.Clamp(chance, SequentialPValue.Floor, 1), lower, Estimate.Finite(upper));
    }
}
