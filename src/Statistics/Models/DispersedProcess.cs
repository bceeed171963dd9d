namespace Sequential.Statistics.Models;

/// <summary>Events that come in clusters, so that a count's variance is <paramref name="dispersion"/> times its mean.</summary>
internal sealed class DispersedProcess(double rr, double dispersion) : PoissonProcess(rr)
{
    public override Increment Between(double from, double to, long count) =>
        Increment.NegativeBinomial(Rr * (to - from) / (dispersion - 1), dispersion - 1);

    public override (double PerEvent, double Offset) LogLikelihoodRatioOf(double factor, double time) =>
        throw new NotSupportedException("The chance of a path depends on its clusters, and not only on its count.");

    /// <remarks>
    /// A cluster can overshoot the threshold, so the count does not tell the time. But clusters of j events come at the rate
    /// a q^j / j, and what leaves a count is what came to it less what is still there. That gives the time spent at each.
    /// </remarks>
    public override double TimeSinceCrossing(Band before, Band after, double from, double to, long threshold)
    {
        var (a, q) = (Rr / (dispersion - 1), (dispersion - 1) / dispersion);
        var spent = new double[Math.Max(0, threshold - before.Low)];
        var rates = new double[Math.Min(spent.Length, (int)(45 * dispersion))];
        for (var (size, power) = (1, a * q); size < rates.Length; (size, power) = (size + 1, power * q))
        {
            rates[size] = power / size;
        }

        for (var i = 0; i < spent.Length; i++)
        {
            var left = before.At(before.Low + i) - after.At(before.Low + i);
            for (var size = Math.Min(i, rates.Length - 1); size > 0; size--)
            {
                left += rates[size] * spent[i - size];
            }

            spent[i] = left / (a * Math.Log(dispersion));
        }

        var crossed = after.MassFrom(threshold);
        return Math.Clamp(((to - from) * before.MassFrom(0)) - spent.Sum(), 0, (to - from) * crossed);
    }
}
