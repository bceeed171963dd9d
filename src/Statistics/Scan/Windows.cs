namespace Sequential.Statistics.Scan;

/// <summary>The windows of consecutive days that a scan tries, and their statistic.</summary>
/// <param name="Days">D.</param>
/// <param name="Events">N, on all days together.</param>
internal sealed record Windows(int Days, int Events)
{
    private const int FewestEvents = 2;

    public int Widest => Days / 2;

    public int CountOf(int width) => Days - width + 1;

    public double Expected(int width) => (double)Events * width / Days;

    /// <summary>c ln(c / E) + (N − c) ln((N − c) / (N − E)), or 0 without an excess.</summary>
    public double Llr(int width, long count)
    {
        var isExcess = count >= FewestEvents && count * Days > (long)Events * width;
        return isExcess ? LogLikelihoodRatio.Binomial(count, Events - count, Odds(width)) : 0;
    }

    /// <summary>The distribution of one window's count, when events are spread evenly.</summary>
    public Increment CountIn(int width) => Increment.Binomial(Events, Odds(width));

    private double Odds(int width) => (double)width / (Days - width);
}
