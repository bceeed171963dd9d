using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Models;

/// <summary>Events that come in clusters, so that a count's variance is <paramref name="dispersion"/> times its mean.</summary>
/// <remarks>Further events are negative binomial: P(k + 1) / P(k) = q (size + k) / (k + 1).</remarks>
internal sealed class DispersedProcess(double rr, double dispersion) : PoissonProcess(rr)
{
    /// <summary>Replaced whole and never changed, so threads can share it.</summary>
    private double[] _clustersToPass = [];

    public double Dispersion => dispersion;

    /// <summary>q. Clusters of j events come at a rate in proportion to q^j / j.</summary>
    public double ClusterRatio { get; } = (dispersion - 1) / dispersion;

    public override Increment Between(double from, double to, long count) =>
        Increment.NegativeBinomial(SizeBetween(from, to), dispersion - 1);

    public double SizeBetween(double from, double to) => Rr * (to - from) / (dispersion - 1);

    public double ChanceOfNone(double size) => Math.Pow(dispersion, -size);

    /// <summary>Writes the chances of 0 further events, of 1, and so on, up to so many <paramref name="counts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteFirst(int counts, double from, double to, Band band)
    {
        var size = SizeBetween(from, to);
        var chance = ChanceOfNone(size);
        var mass = band.Reset(0, counts);
        for (var events = 0; events < mass.Length; events++)
        {
            mass[events] = chance;
            chance *= ClusterRatio * (size + events) / (events + 1);
        }
    }

    public override Func<double, (double PerEvent, double Offset)> LogLikelihoodRatioOf(double factor) =>
        throw new NotSupportedException("The chance of a path depends on its clusters, and not only on its count.");

    /// <remarks>
    /// A cluster can overshoot the threshold, so the count does not tell the time. But what a count loses over the step is
    /// what left it less what came to it, and each path leaves at the clusters' rate. So the time spent below the threshold is
    /// each count's loss times the mean time that a path takes from there to the threshold.
    /// </remarks>
    public override double TimeSinceCrossing(Band before, Band after, double from, double to, long threshold)
    {
        var clusters = ClustersToPass((int)Math.Max(0, threshold - before.Low));
        var clustersBelow = 0.0;
        for (var count = before.Low; count < threshold; count++)
        {
            clustersBelow += (before.At(count) - after.At(count)) * clusters[threshold - 1 - count];
        }

        var clusterRate = Rr * Math.Log(dispersion) / (dispersion - 1);
        var timeAbove = ((to - from) * before.MassFrom(0)) - (clustersBelow / clusterRate);
        return Math.Clamp(timeAbove, 0, (to - from) * after.MassFrom(threshold));
    }

    /// <summary>
    /// For each n below <paramref name="length"/> at least: the mean number of clusters that bring more than n events.
    /// </summary>
    private double[] ClustersToPass(int length)
    {
        var known = _clustersToPass;
        if (known.Length >= length)
        {
            return known;
        }

        var clusters = new double[2 * length];
        var sizeChances = new double[Math.Min(clusters.Length, (int)(45 * dispersion))];
        for (var size = 1; size < sizeChances.Length; size++)
        {
            sizeChances[size] = Math.Pow(ClusterRatio, size) / (size * Math.Log(dispersion));
        }

        for (var events = 0; events < clusters.Length; events++)
        {
            clusters[events] = 1;
            for (var size = Math.Min(events, sizeChances.Length - 1); size > 0; size--)
            {
                clusters[events] += sizeChances[size] * clusters[events - size];
            }
        }

        _clustersToPass = clusters;
        return clusters;
    }
}
