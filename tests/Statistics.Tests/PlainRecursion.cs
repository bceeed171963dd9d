using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

/// <summary>
/// A second opinion that shares no code with the library: the O(T^3) recursion over every count, with textbook formulas,
/// bisection for the boundary, and nothing dropped.
/// </summary>
internal sealed class PlainRecursion(Design design, double rr)
{
    private double[] _alive = [1];
    private double _time;
    private double _signalTime;

    public double Power { get; private set; }

    public double TimeToSignal => _signalTime / Power;

    public double SampleSize => _signalTime + (_alive.Sum() * design.Limit);

    public static double Llr(Design design, double size, long c)
    {
        var mu = design.NullRr * size;
        if (design.Model == Model.Binomial)
        {
            var p = design.NullRr / (design.NullRr + design.Ratio!.Value);
            var controls = c == size ? 0 : (size - c) * Math.Log((size - c) / (size * (1 - p)));
            return c <= size * p ? 0 : (c * Math.Log(c / (size * p))) + controls;
        }

        if (design.HistoricalEvents is { } h)
        {
            var s = mu / h;
            return c <= mu ? 0 : (h * Math.Log(h * (1 + s) / (h + c))) + (c * Math.Log(c * (1 + s) / (s * (h + c))));
        }

        return c <= mu ? 0 : mu - c + (c * Math.Log(c / mu));
    }

    /// <summary>The sizes at the design's looks, or null if it is continuous.</summary>
    public static List<double>? Looks(Design design)
    {
        if ((design.GroupSizes ?? (design.Model == Model.Binomial ? [1] : null)) is not { } groups)
        {
            return null;
        }

        var looks = new List<double>();
        for (var total = 0m; total < (decimal)design.Limit;)
        {
            total += (decimal)groups[looks.Count % groups.Count];
            looks.Add(Math.Min((double)total, design.Limit));
        }

        return looks;
    }

    public static PlainRecursion Run(Design design, double? value, double rr)
    {
        var run = new PlainRecursion(design, rr);
        if (Looks(design) is not { } looks)
        {
            run.Watch(value!.Value);
            return run;
        }

        var underNull = new PlainRecursion(design, design.NullRr);
        foreach (var size in looks.Where(size => size >= design.Delay))
        {
            var threshold = value is null ? underNull.SpendingThreshold(size) : run.FlatThreshold(size, value.Value);
            underNull.Step(size, threshold);
            run.Step(size, threshold);
        }

        return run;
    }

    public void Step(double to, int threshold, bool continuous = false)
    {
        var next = new double[threshold];
        for (var c = 0; c < _alive.Length; c++)
        {
            var (needed, left) = (threshold - c, 1.0);
            for (var k = 0; k < needed || (left > 1e-14 && k < needed + 200 && continuous); k++)
            {
                var chance = Chance(c, to, k);
                left -= chance;
                if (k < needed)
                {
                    next[c + k] += _alive[c] * chance;
                }
                else
                {
                    // Given k events in the step, they are uniform, and the j-th comes j / (k + 1) of the way through.
                    _signalTime -= _alive[c] * chance * (to - _time) * (1 - (needed / (k + 1.0)));
                }
            }
        }

        var crossed = _alive.Sum() - next.Sum();
        (Power, _signalTime, _alive, _time) = (Power + crossed, _signalTime + (crossed * to), next, to);
    }

    private void Watch(double value)
    {
        var n = design.MinEvents;
        if (design.Delay > 0)
        {
            Step(design.Delay, n = FlatThreshold(design.Delay, value));
        }

        for (; _time < design.Limit; n++)
        {
            var (early, late) = (0.0, n / design.NullRr);
            for (var i = 0; i < 100; i++)
            {
                var middle = (early + late) / 2;
                (early, late) = Llr(design, middle, n) >= value ? (middle, late) : (early, middle);
            }

            Step(Math.Min(early, design.Limit), n, continuous: true);
        }
    }

    private int FlatThreshold(double size, double value)
    {
        var c = design.MinEvents;
        while ((design.Model != Model.Binomial || c <= size) && Llr(design, size, c) < value)
        {
            c++;
        }

        return c;
    }

    private int SpendingThreshold(double size)
    {
        var budget = design.Alpha * Math.Pow(size / design.Limit, design.Rho!.Value);
        var stay = 0.0;
        for (var n = 1; ; n++)
        {
            stay += _alive.Take(n).Select((mass, c) => mass * Chance(c, size, n - 1 - c)).Sum();
            if (n >= design.MinEvents && 1 - stay <= budget + 1e-12)
            {
                return n;
            }
        }
    }

    private double Chance(int count, double to, int k)
    {
        if (design.HistoricalEvents is { } h)
        {
            var p = (h + (rr * _time)) / (h + (rr * to));
            var logWays = SpecialFunctions.BinomialLn(h + count + k - 1, k);
            return Math.Exp(logWays + ((h + count) * Math.Log(p)) + (k * Math.Log(1 - p)));
        }

        return design.Ratio is { } ratio
            ? Binomial.PMF(rr / (rr + ratio), (int)(to - _time), k)
            : Poisson.PMF(rr * (to - _time), k);
    }
}
