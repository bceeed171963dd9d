using System.Runtime.CompilerServices;

namespace Sequential.Statistics;

/// <summary>The chance of reaching a flat upper boundary at every relative risk, from one recursion.</summary>
/// <remarks>
/// A path's chance at one risk is its chance at another times a likelihood ratio, which depends only on its count and its time.
/// The recursion is run at the risk that leads to the boundary's end. Paths that signal have estimates above that risk, and
/// the others below it. So a lower risk weighs the first kind, and a higher risk the second, by ratios of at most about 1,
/// and no error of the recursion is magnified.
/// </remarks>
internal sealed class PowerCurve
{
    /// <summary>Terms that add less than this share to a sum are left out of it.</summary>
    private const double Precision = 1e-12;

    private readonly CountProcess _process;

    /// <summary>In the order of their times, and in groups between which a sum may end.</summary>
    private readonly Paths[][] _signalled;

    private readonly Paths _quiet;
    private readonly double _rr;

    /// <param name="design">It has no dispersion, under which the likelihood depends on the whole path.</param>
    /// <param name="steps">A flat upper boundary.</param>
    /// <param name="rr">From <see cref="RrAtEnd"/>.</param>
    /// <param name="work">Cancellation and the budget.</param>
    public PowerCurve(Design design, Steps steps, double rr, Work work)
    {
        _rr = rr;
        _process = CountProcess.Of(design, rr);
        List<Paths> signalled = [];
        var recursion = new Recursion(_process, work) { AfterStep = KeepSignalled };
        recursion.SignalProbability(steps);
        _signalled = [.. signalled.Chunk(32)];
        _quiet = PathsOf(recursion.Alive, steps.Times[steps.Count], from: 0);

        void KeepSignalled(int step, Band counts)
        {
            if (counts.MassFrom(steps.Gates[step].Threshold) >= Band.Negligible)
            {
                signalled.Add(PathsOf(counts, steps.Times[step], steps.Gates[step].Threshold));
            }
        }
    }

    /// <summary>The relative risk that expects just under <paramref name="events"/>, which signal at the limit.</summary>
    public static double RrAtEnd(Design design, long events)
    {
        var count = events - 0.5;
        return design.Ratio is { } ratio ? ratio * count / (design.Limit - count) : count / design.Limit;
    }

    public double At(double rr) => rr <= _rr ? SignalledAt(rr) : Math.Max(0, 1 - QuietAt(rr));

    private double SignalledAt(double rr)
    {
        var ratioAt = _process.LogLikelihoodRatioOf(rr / _rr);
        var sum = 0.0;
        foreach (var group in _signalled)
        {
            // The ratio at the mean count bounds that of every later signal, and it only falls with time.
            var (perEvent, offset) = ratioAt(group[0].Time);
            var bound = Math.Exp((perEvent * _process.Between(0, group[0].Time, 0).Mean) + offset);
            if (bound < Math.Max(Band.Negligible, Precision * sum))
            {
                break;
            }

            sum += Weigh(group, ratioAt);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Weigh(Paths[] group, Func<double, (double PerEvent, double Offset)> ratioAt)
    {
        var sum = 0.0;
        var logFactor = 0.0;
        var factor = 1.0;
        foreach (var paths in group)
        {
            // Only the conditional model's factor for an event changes with time.
            var (perEvent, offset) = ratioAt(paths.Time);
            if (perEvent != logFactor)
            {
                logFactor = perEvent;
                factor = Math.Exp(perEvent);
            }

            var mass = 0.0;
            for (var index = paths.Mass.Length - 1; index >= 0; index--)
            {
                mass = double.MultiplyAddEstimate(mass, factor, paths.Mass[index]);
            }

            sum += mass * Math.Exp((perEvent * paths.Low) + offset);
        }

        return sum;
    }

    private double QuietAt(double rr)
    {
        var (perEvent, offset) = _process.LogLikelihoodRatioOf(rr / _rr)(_quiet.Time);
        var sum = 0.0;
        for (var index = 0; index < _quiet.Mass.Length; index++)
        {
            sum += _quiet.Mass[index] * Math.Exp((perEvent * (_quiet.Low + index)) + offset);
        }

        return sum;
    }

    private static Paths PathsOf(Band counts, double time, long from)
    {
        var low = Math.Max(from, counts.Low);
        var mass = counts.Mass[(int)(low - counts.Low)..];
        while (mass is [.. var lower, < Band.Negligible])
        {
            mass = lower;
        }

        return new(time, low, mass.ToArray());
    }

    /// <summary>The paths that end at one time, by their counts from <paramref name="Low"/> up.</summary>
    private readonly record struct Paths(double Time, long Low, double[] Mass);
}
