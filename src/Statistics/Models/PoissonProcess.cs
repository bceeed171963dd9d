namespace Sequential.Statistics.Models;

/// <summary>Time is the expected count at baseline risk, and events come at <paramref name="rr"/> times that rate.</summary>
internal class PoissonProcess(double rr) : ContinuousProcess(rr)
{
    public override Increment Between(double from, double to, long count) => Increment.Poisson(Rr * (to - from));

    public override double Llr(double time, long count) => LogLikelihoodRatio.Poisson(count, Rr * time);

    public override double LowerLlr(double time, long count) =>
        count < Rr * time ? LogLikelihoodRatio.Deviance(count, Rr * time) : 0;

    public override double LlrSlope(double time, long count) => Rr - (count / time);

    public override Func<double, (double PerEvent, double Offset)> LogLikelihoodRatioOf(double factor)
    {
        var perEvent = Math.Log(factor);
        return time => (perEvent, (1 - factor) * Rr * time);
    }

    // The martingale is count - RR × time.
    protected override double TimeSince(long threshold, double time, long count) => (count - threshold) / Rr;
}
