using MathNet.Numerics.Distributions;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// How many of a period's events fall to one site, as draws from an urn with a weight for it and one for the rest.
/// </summary>
/// <param name="Draws">The period's events.</param>
/// <param name="Own">The site's weight.</param>
/// <param name="Others">That of the other sites.</param>
/// <param name="Gain">
/// What a draw adds to its side's weight: 0 makes the count binomial, -1 hypergeometric, and more than 0 beta-binomial.
/// </param>
internal readonly record struct Share(long Draws, double Own, double Others, double Gain)
{
    /// <summary>Above this variance the sum is taken as normal, since a page could not wait for its convolution.</summary>
    private const double LargestExact = 20_000;

    private const double Negligible = 1e-20;

    private double Mean => Draws * Own / (Own + Others);

    private double Variance =>
        Mean * Others / (Own + Others) * (Draws > 1 ? (Own + Others + (Gain * Draws)) / (Own + Others + Gain) : 1);

    public static Share Of(Design design, long events, decimal own, decimal others) =>
        new(events, (double)own, (double)others, design.Model == Model.Binomial ? -1 : (design.Dispersion - 1) / design.NullRr);

    /// <summary>The chance that independent shares add up to <paramref name="count"/> or more.</summary>
    public static double Tail(List<Share> shares, long count)
    {
        var variance = shares.Sum(share => share.Variance);
        if (variance > LargestExact)
        {
            return Normal.CDF(count - 0.5, Math.Sqrt(variance), shares.Sum(share => share.Mean));
        }

        var low = 0L;
        double[] sum = [1];
        foreach (var (least, chances) in shares.Select(share => share.Chances()))
        {
            var next = Convolve(sum, chances);
            var first = Array.FindIndex(next, chance => chance >= Negligible);
            var last = Array.FindLastIndex(next, chance => chance >= Negligible);
            low += least + first;
            sum = next[first..(last + 1)];
        }

        return sum.Skip((int)Math.Clamp(count - low, 0, sum.Length)).Reverse().Sum();
    }

    private static double[] Convolve(double[] sum, List<double> chances)
    {
        var next = new double[sum.Length + chances.Count - 1];
        for (var i = 0; i < chances.Count; i++)
        {
            var chance = chances[i];
            for (var j = 0; j < sum.Length; j++)
            {
                next[i + j] += chance * sum[j];
            }
        }

        return next;
    }

    /// <summary>Outward from the mean, by the ratio of each chance to the one before.</summary>
    private (long Least, List<double> Chances) Chances()
    {
        var start = (long)Math.Round(Mean);
        if (Own == 0 || Others == 0)
        {
            return (start, [1]);
        }

        List<double> above = [1];
        List<double> below = [1];
        for (var count = start; count < Draws && above[^1] >= Negligible; count++)
        {
            above.Add(above[^1] * Ratio(count));
        }

        for (var count = start - 1; count >= 0 && below[^1] >= Negligible; count--)
        {
            below.Add(below[^1] / Ratio(count));
        }

        var total = above.Sum() + below.Sum() - 1;
        return (start - below.Count + 1, [.. below.Skip(1).Reverse().Concat(above).Select(chance => chance / total)]);
    }

    private double Ratio(long count) =>
        (Draws - count) * (Own + (Gain * count)) / ((count + 1) * (Others + (Gain * (Draws - count - 1))));
}
