using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Scan;

/// <summary>The chance that evenly spread events give some window an LLR as large as the cluster's.</summary>
/// <remarks>
/// Let U be the sum of the chances of every window and count that reaches the LLR. U counts a spread once for each of the H
/// windows that reach it there. So draw a window and count in proportion to their chance, spread the events to match, and the
/// p-value is U times the mean of 1 / H. That is as accurate for a tiny p-value as for a large one.
/// </remarks>
internal sealed class ScanPValue
{
    /// <summary>The relative standard error at which drawing stops. 2% is then four of them.</summary>
    private const double StandardError = 0.005;

    private const int Batch = 2_000;

    /// <summary>Above this p-value, plain simulation needs fewer draws.</summary>
    private const double Common = 0.4;

    private const double Least = 1e-300;

    private readonly Windows _windows;
    private readonly Chance _chance;

    /// <summary>By width: the least count that reaches the LLR, or one more than all the events.</summary>
    private readonly int[] _needed;
    private readonly int[] _days;

    /// <summary>The events up to each day. Zeros follow, so that a window which runs past the last day reaches nothing.</summary>
    private readonly int[] _totals;

    public ScanPValue(Windows windows, double llr, Chance chance)
    {
        _windows = windows;
        _chance = chance;
        _days = new int[windows.Days];
        _totals = new int[windows.Days + 1 + Vector<int>.Count];
        _needed = new int[windows.Widest + 1];

        // Rounding must not part windows whose LLRs are equal.
        var least = llr * (1 - 1e-12);
        for (var width = 1; width <= windows.Widest; width++)
        {
            _needed[width] =
                (int)CountSearch.Least(0, windows.Events, _needed[width - 1], count => windows.Llr(width, count) >= least);
        }
    }

    public double Estimate(CancellationToken cancellation)
    {
        var excesses = ListExcesses();
        var largest = excesses.Max(excess => excess.LogChance);
        var cumulative = new double[excesses.Count];
        var sum = 0.0;
        for (var index = 0; index < excesses.Count; index++)
        {
            sum += Math.Exp(excesses[index].LogChance - largest);
            cumulative[index] = sum;
        }

        var union = Math.Exp(largest) * sum;
        if (union > 1 && Enumerable.Range(0, Batch).Average(_ => DrawEvenly()) > Common)
        {
            return MeanOf(DrawEvenly, cancellation);
        }

        return Math.Clamp(union * MeanOf(() => DrawWith(Choose()), cancellation), Least, 1);

        Excess Choose()
        {
            var found = Array.BinarySearch(cumulative, _chance.Uniform() * sum);
            return excesses[found < 0 ? ~found : found];
        }
    }

    private static double MeanOf(Func<double> draw, CancellationToken cancellation)
    {
        var draws = 0;
        var sum = 0.0;
        var squares = 0.0;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var end = draws + Batch; draws < end; draws++)
            {
                var value = draw();
                sum += value;
                squares += value * value;
            }

            var mean = sum / draws;
            var variance = (squares / draws) - (mean * mean);
            if (variance / draws <= Math.Pow(StandardError * mean, 2))
            {
                return mean;
            }
        }
    }

    /// <summary>Every width and count that reaches the LLR, but for counts far less likely than their width's first.</summary>
    private List<Excess> ListExcesses()
    {
        const double LogNegligible = -20;
        List<Excess> excesses = [];
        for (var width = 1; width <= _windows.Widest; width++)
        {
            var law = _windows.CountIn(width);
            var first = excesses.Count;
            for (var count = _needed[width]; count <= _windows.Events; count++)
            {
                excesses.Add(new(width, count, Math.Log(_windows.CountOf(width)) + law.LogChance(count)));
                if (excesses[^1].LogChance < excesses[first].LogChance + LogNegligible)
                {
                    break;
                }
            }
        }

        return excesses;
    }

    /// <summary>1 if an even spread reaches the LLR, and otherwise 0.</summary>
    private double DrawEvenly()
    {
        _chance.Spread(_windows.Events, _days);
        return Math.Min(WindowsReaching(), 1);
    }

    /// <summary>1 / H for a spread in which some window of this width has this count.</summary>
    private double DrawWith(Excess excess)
    {
        var days = _days.AsSpan();
        var start = (int)(_chance.Uniform() * _windows.CountOf(excess.Width));

        // The other days are filled together, and then parted to make room for the window.
        _chance.Spread(_windows.Events - excess.Count, days[..^excess.Width]);
        days[start..^excess.Width].CopyTo(days[(start + excess.Width)..]);
        _chance.Spread(excess.Count, days.Slice(start, excess.Width));
        return 1.0 / WindowsReaching();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WindowsReaching()
    {
        for (var day = 0; day < _days.Length; day++)
        {
            _totals[day + 1] = _totals[day] + _days[day];
        }

        var reaching = Vector<int>.Zero;
        for (var width = 1; width < _needed.Length; width++)
        {
            var needed = new Vector<int>(_needed[width]);
            for (var last = width; last <= _days.Length; last += Vector<int>.Count)
            {
                var counts = Vector.LoadUnsafe(ref _totals[last]) - Vector.LoadUnsafe(ref _totals[last - width]);

                // A comparison that holds gives -1.
                reaching -= Vector.GreaterThanOrEqual(counts, needed);
            }
        }

        return Vector.Sum(reaching);
    }

    /// <summary>A count that reaches the LLR, with the sum of its chances over the windows of one width.</summary>
    private readonly record struct Excess(int Width, int Count, double LogChance);
}
