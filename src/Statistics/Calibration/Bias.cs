using System.Collections.Concurrent;

namespace Sequential.Statistics;

/// <summary>The distribution of a study's systematic error, as the logarithm of the factor by which its RR is off.</summary>
/// <remarks>It is a mixture of normal distributions, and is immutable.</remarks>
public sealed class Bias
{
    /// <summary>The relative error of an average that stands for exact.</summary>
    internal const double Exact = 1e-12;

    private readonly ConcurrentDictionary<double, Grid> _grids = [];

    internal Bias(IReadOnlyList<BiasComponent> components)
    {
        Components = components;
        Mean = components.Sum(one => one.Weight * one.Mean);
        Sd = Math.Sqrt(components.Sum(one => one.Weight * ((one.Sd * one.Sd) + Math.Pow(one.Mean - Mean, 2))));
    }

    /// <summary>The mean log bias. At 0.2, relative risks are typically 22% too high.</summary>
    public double Mean { get; }

    /// <summary>How much the log bias varies between studies, with what is not known of its mean.</summary>
    public double Sd { get; }

    /// <summary>The parts of the mixture, whose weights add up to 1.</summary>
    public IReadOnlyList<BiasComponent> Components { get; }

    /// <summary>A normal log bias, with a mean from -3 to 3 and a standard deviation from 0 to 2.</summary>
    /// <exception cref="DesignException">A value is out of range.</exception>
    public static Bias Normal(double mean, double sd)
    {
        DesignRules.Require(mean is >= -3 and <= 3, "biasMean", "The mean log bias must be from -3 to 3.");
        DesignRules.Require(sd is >= 0 and <= 2, "biasSd", "The SD of the log bias must be from 0 to 2.");
        return new([new(1, mean, sd)]);
    }

    /// <summary>The mean of a chance that rises with the bias, by the trapezoid rule.</summary>
    /// <param name="chance">It is asked only at multiples of powers of two, so that its values can be used again.</param>
    /// <param name="events">The count at which it turns from small to large, which says how sharply it does.</param>
    /// <param name="tolerance">The relative error to allow.</param>
    internal double Average(Func<double, double> chance, long events, double tolerance)
    {
        var grid = GridFor(events, tolerance);
        Dictionary<long, double> known = [];
        var certain = (int)CountSearch.Least(0, grid.Weights.Length - 1, grid.Middle, node => At(node) > 1 - tolerance);
        var sum = grid.Weights.Skip(certain).Reverse().Sum();
        for (var node = certain - 1; node >= 0; node--)
        {
            sum += grid.Weights[node] * At(node);
            if (At(node) * grid.Below[node] <= tolerance * sum)
            {
                break;
            }
        }

        return Math.Min(sum, 1);

        double At(long node) => known.TryGetValue(node, out var value) ? value : known[node] = chance(grid.LogBias(node));
    }

    internal IEnumerable<(double LogBias, double Weight)> Nodes(long events)
    {
        var grid = GridFor(events, Exact);
        return grid.Weights.Select((weight, node) => (grid.LogBias(node), weight));
    }

    // For a normal curve of precision P, the rule's relative error at step h is 2 exp(-2 π² / (P h²)).
    private Grid GridFor(long events, double tolerance)
    {
        var widest = Components.Where(one => one.Weight > tolerance / 100).Min(one =>
            Math.PI * Math.Sqrt(2 / Math.Log(100 * one.Weight / tolerance) / (events + (1 / (one.Sd * one.Sd)))));
        return Sd < 1e-7 ? new(Mean, 0, [1], [0], 0) : _grids.GetOrAdd(Math.ScaleB(1, Math.ILogB(widest)), Lay);
    }

    private Grid Lay(double step)
    {
        var first = Math.Floor(Components.Min(one => one.Mean - (9 * one.Sd)) / step) * step;
        var weights = new double[(int)((Components.Max(one => one.Mean + (9 * one.Sd)) - first) / step) + 2];
        foreach (var (weight, mean, sd) in Components)
        {
            var last = Math.Min(weights.Length - 1, (mean + (9 * sd) - first) / step);
            for (var node = (int)((mean - (9 * sd) - first) / step); node <= last; node++)
            {
                var z = (first + (node * step) - mean) / sd;
                weights[node] += weight * step * Math.Exp(-z * z / 2) / (sd * Math.Sqrt(2 * Math.PI));
            }
        }

        var below = new double[weights.Length];
        for (var node = 1; node < below.Length; node++)
        {
            below[node] = below[node - 1] + weights[node - 1];
        }

        return new(first, step, weights, below, (long)((Mean - first) / step));
    }

    private sealed record Grid(double First, double Step, double[] Weights, double[] Below, long Middle)
    {
        public double LogBias(long node) => First + (node * Step);
    }
}

/// <summary>One normal part of a <see cref="Bias"/>.</summary>
/// <param name="Weight">Its share.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Sd">Its standard deviation.</param>
public sealed record BiasComponent(double Weight, double Mean, double Sd);
