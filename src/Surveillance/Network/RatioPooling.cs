using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Treats binomial events whose ratios are close as if they had one, so that they can be calibrated.</summary>
/// <remarks>
/// With the ratio that expects as many cases, the count keeps its mean and varies no less, which errs on the safe side. A log
/// bias is then understated by at most a quarter of the variance of the log ratios, as a share of itself.
/// </remarks>
public static class RatioPooling
{
    /// <summary>The largest standard deviation of the events' log ratios. It understates a bias by up to 3%.</summary>
    private const double WidestSpread = 0.35;

    /// <summary>
    /// Controls per case under the null, over all the events. Null unless they are binomial, and there are some.
    /// </summary>
    /// <param name="cases">The cases.</param>
    /// <param name="controls">The controls.</param>
    /// <param name="expected">The cases expected among them all.</param>
    public static double? RatioOf(long cases, long? controls, decimal expected) =>
        controls is null || expected <= 0 ? null : Rounded((cases + controls.Value - (double)expected) / (double)expected);

    /// <summary>Null if the ratios are too far apart.</summary>
    internal static PooledEvidence? Of(Design design, Counts total, List<Point> points)
    {
        var ratio = RatioOf(total.Observed, total.Controls, total.Expected);
        if (total.Matched is not { } matched || ratio is not (>= 1e-6 and <= 1e6) || Spread(matched) > WidestSpread)
        {
            return null;
        }

        var pooled = new PooledEvidence(ratio.Value, Evidence: 0, design.Limit);
        foreach (var point in points.Take(points.Count(point => point.Size < design.Limit) + 1))
        {
            var isTested = point.Size >= design.Delay && point.Count >= design.MinEvents && point.Size <= Design.MaxLimit;
            if (isTested && point.PooledLlr > pooled.Evidence)
            {
                pooled = pooled with { Evidence = point.PooledLlr, Limit = Math.Max(design.Limit, point.Size) };
            }
        }

        return pooled;
    }

    private static double Spread(MatchedCounts matched)
    {
        var mean = matched.ByRatio.Sum(set => set.Value * Math.Log(set.Key)) / matched.Events;
        return Math.Sqrt(matched.ByRatio.Sum(set => set.Value * Math.Pow(Math.Log(set.Key) - mean, 2)) / matched.Events);
    }

    /// <summary>To twelve digits, so that a ratio of 2 comes back as 2.</summary>
    private static double Rounded(double ratio) =>
        double.Parse(ratio.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
