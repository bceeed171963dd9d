namespace Sequential.Statistics.Models;

/// <summary>Time is the number of events, and each is a case with <paramref name="odds"/> of RR / ratio.</summary>
internal sealed class BinomialProcess(double odds) : CountProcess
{
    public override Increment Between(double from, double to, long count) => Increment.Binomial(to - from, odds);

    public override double Llr(double time, long count) => LogLikelihoodRatio.Binomial(count, time - count, odds);

    public override double LowerLlr(double time, long count) => LogLikelihoodRatio.Binomial(time - count, count, 1 / odds);

    public override Func<double, (double PerEvent, double Offset)> LogLikelihoodRatioOf(double factor)
    {
        var perCase = Math.Log(factor);
        var perTrial = Math.Log((1 + odds) / (1 + (factor * odds)));
        return time => (perCase, perTrial * time);
    }

    public override long MostEvents(double time) => (long)time;
}
