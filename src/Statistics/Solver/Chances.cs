namespace Sequential.Statistics.Solver;

/// <summary>What a boundary does at one relative risk: one recursion, or an average of many over the design's bias.</summary>
internal sealed class Chances(Design design, double rr, Work work)
{
    /// <summary>A count that could spread this far in one step is too wide to carry.</summary>
    private const double WidestStep = 4e6;

    private readonly Recursion _recursion = new(CountProcess.Of(design, rr), work);

    public double SignalProbability(Steps steps) => design.Bias is { } bias
        ? bias.Average(logBias => WithBias(steps, logBias), steps.Gates[steps.Count].Threshold, Bias.Exact)
        : _recursion.SignalProbability(steps);

    /// <summary>The chance of a signal at one value of the bias. Counts that run away are taken to signal.</summary>
    public double WithBias(Steps steps, double logBias)
    {
        var process = CountProcess.Of(design, Biased(logBias));
        return SpreadsPast(process, steps, WidestStep / 10) ? 1 : new Recursion(process, work).SignalProbability(steps);
    }

    /// <summary>The same at every value of the bias, by one recursion where the model allows.</summary>
    /// <param name="steps">A flat upper boundary.</param>
    /// <param name="events">The count that signals at the limit.</param>
    public Func<double, double> ByBias(Steps steps, long events)
    {
        var rrAtEnd = PowerCurve.RrAtEnd(design, events);
        if (design.Dispersion > 1 || SpreadsPast(CountProcess.Of(design, rrAtEnd), steps, WidestStep / 10))
        {
            return logBias => WithBias(steps, logBias);
        }

        var curve = new PowerCurve(design, steps, rrAtEnd, work);
        return logBias => curve.At(Biased(logBias));
    }

    /// <exception cref="DesignException">The relative risk, named by <paramref name="field"/>, is too large.</exception>
    public Performance Performance(Steps steps, string field)
    {
        if (design.Bias is not { } bias)
        {
            return At(rr);
        }

        var power = 0.0;
        var signalTime = 0.0;
        var sampleSize = 0.0;
        foreach (var (logBias, weight) in bias.Nodes(steps.Gates[steps.Count].Threshold).Where(node => node.Weight > 1e-13))
        {
            var one = At(Biased(logBias));
            power += weight * one.Power;
            signalTime += weight * one.Power * one.TimeToSignal.GetValueOrDefault();
            sampleSize += weight * one.SampleSize;
        }

        return new(rr, Math.Min(power, 1), power > 1e-12 ? signalTime / power : null, sampleSize);

        Performance At(double risk) => RecursionAt(risk, steps, field).Run(steps, timed: true).ToPerformance(design, steps, risk);
    }

    /// <summary>The power of a design without a bias, which is quicker to find without the times.</summary>
    /// <exception cref="DesignException">As for <see cref="Performance"/>.</exception>
    public double Power(Steps steps, string field) => RecursionAt(rr, steps, field).SignalProbability(steps);

    private Recursion RecursionAt(double risk, Steps steps, string field)
    {
        var process = CountProcess.Of(design, risk);
        if (SpreadsPast(process, steps, WidestStep))
        {
            throw DesignException.Of(field, "A relative risk of {0} is too large for so few historical events.", risk);
        }

        return new(process, work);
    }

    // Ten billion events pass any threshold, and more would not fit in memory.
    private double Biased(double logBias) =>
        Math.Min(rr * Math.Exp(logBias), design.Model == Model.Binomial ? double.MaxValue : 1e10 / design.Limit);

    // Only a conditional design with very few historical events can spread this far.
    private static bool SpreadsPast(CountProcess process, Steps steps, double width)
    {
        if (process is not ConditionalProcess)
        {
            return false;
        }

        var safe = steps.Bounds().Safe;
        return Enumerable.Range(1, steps.Count).Any(step =>
            process.Between(steps.Times[step - 1], steps.Times[step], Math.Min(Highest(step - 1), safe)).Reach > width);

        long Highest(int step)
        {
            var free = process.Between(steps.Times[0], steps.Times[step], steps.Start);
            return step == 0 ? steps.Start : (long)Math.Min(steps.Gates[step].Threshold, steps.Start + free.Mean + free.Reach);
        }
    }
}
