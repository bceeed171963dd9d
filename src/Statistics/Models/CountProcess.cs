namespace Sequential.Statistics.Models;

/// <summary>
/// How the count grows under one model and one relative risk: all that differs between the tests. Time is in the units of
/// the limit. A process holds no state, so threads can share it.
/// </summary>
internal abstract class CountProcess : Process
{
    public static CountProcess Of(Design design, double rr) => design.Model switch
    {
        Model.Poisson when design.Dispersion > 1 => new DispersedProcess(rr, design.Dispersion),
        Model.Poisson => new PoissonProcess(rr),
        Model.Binomial => new BinomialProcess(rr / design.Ratio.GetValueOrDefault()),

        // A fixed period ends between two events. The later one is the cautious choice for an excess, and only for that.
        _ => new ConditionalProcess(
            rr, design.HistoricalEvents.GetValueOrDefault(), design is { History: History.FixedPeriod, Tails: not Tails.Lower }),
    };

    public static CountProcess UnderNull(Design design) => Of(design, design.NullRr);

    /// <summary>The further events by <paramref name="to"/> on a path that has <paramref name="count"/> at the start.</summary>
    public abstract Increment Between(double from, double to, long count);

    /// <summary>The test statistic for an excess, with this process as the null.</summary>
    public abstract double Llr(double time, long count);

    /// <summary>The same for a deficit.</summary>
    public abstract double LowerLlr(double time, long count);

    /// <summary>
    /// The log of a path's chance at <paramref name="factor"/> times this RR over its chance at this RR. At each time, that
    /// is a line in the path's count.
    /// </summary>
    public abstract Func<double, (double PerEvent, double Offset)> LogLikelihoodRatioOf(double factor);

    /// <summary>The highest count that is possible.</summary>
    public virtual long MostEvents(double time) => CountSearch.Unbounded;

    public override void Advance(Band counts, double from, double to, Band result, Band scratch)
    {
        Between(from, to, 0).WriteTo(scratch);
        Convolution.Convolve(counts, scratch, result);
    }
}
