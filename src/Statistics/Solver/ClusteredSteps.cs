using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Solver;

/// <summary>Takes many continuous steps of a dispersed count with one convolution, where each would need its own.</summary>
/// <remarks>
/// A cluster of events can leap to the threshold from far below, so very many counts are near it. But the threshold rises by
/// one a step, and counts never fall. So a path that signalled and ends below the last threshold must have stood exactly on a
/// threshold on the way. It is enough to move all paths freely, and to take away the few that did.
/// </remarks>
internal sealed class ClusteredSteps(DispersedProcess process, Work work)
{
    /// <summary>Following the paths that stood on a threshold costs the square of this in each step.</summary>
    public const int MostSteps = 160;

    /// <summary>Below this, so few counts are near the threshold that single steps are as quick.</summary>
    public const double LeastDispersion = 3;

    /// <summary>With a larger mean, the chance of no event at all could be too small for a double.</summary>
    private const double LargestMean = 500;

    private readonly double[] _onThreshold = new double[MostSteps + Vector<double>.Count];
    private readonly double[] _sizes = new double[MostSteps + Vector<double>.Count];
    private readonly double[] _terms = new double[MostSteps + Vector<double>.Count];
    private readonly Band _scratch = new();
    private Band _touched = new();
    private Band _next = new();

    /// <summary>Whether it can take the steps after <paramref name="from"/>, up to <paramref name="to"/>.</summary>
    public bool CanTake(Steps steps, int from, int to) =>
        to - from <= MostSteps
        && from + 1 >= steps.ContinuousFrom
        && steps.Gates[to].Threshold - steps.Gates[from + 1].Threshold == to - from - 1
        && process.Between(steps.Times[from], steps.Times[to], 0).Mean <= LargestMean;

    /// <summary>Writes the paths that pass those steps to <paramref name="passed"/>.</summary>
    /// <returns>The chance of a signal in them.</returns>
    public double Take(Band paths, Steps steps, int from, int to, Band passed)
    {
        var lastThreshold = steps.Gates[to].Threshold;
        FindChancesOnThresholds(paths, steps, from, to);
        FollowTouched(steps, from, to);
        process.Advance(paths, steps.Times[from], steps.Times[to], passed, _scratch);
        work.Spend(paths.Length, _scratch.Length);

        var signalled = passed.MassFrom(lastThreshold) + _touched.MassBelow(lastThreshold);
        passed.DropFrom(lastThreshold);
        for (var count = Math.Max(passed.Low, _touched.Low); count < passed.End; count++)
        {
            passed.Mass[(int)(count - passed.Low)] = Math.Max(0, passed.At(count) - _touched.At(count));
        }

        passed.Trim();
        return signalled;
    }

    /// <summary>For each step, the chance that a path which moves freely ends it exactly on its threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindChancesOnThresholds(Band paths, Steps steps, int from, int to)
    {
        var count = to - from;
        var firstThreshold = steps.Gates[from + 1].Threshold;
        for (var step = 0; step < _terms.Length; step++)
        {
            _sizes[step] = step < count ? process.SizeBetween(steps.Times[from], steps.Times[from + 1 + step]) : 0;
            _terms[step] = step < count ? process.ChanceOfNone(_sizes[step]) : 0;
            _onThreshold[step] = 0;
        }

        // With k further events, step i's threshold is reached from the count at starts[mostEvents - k + i].
        var mostEvents = (int)(steps.Gates[to].Threshold - paths.Low);
        var starts = _scratch.Reset(firstThreshold - mostEvents, mostEvents + _terms.Length);
        for (var index = 0; index < starts.Length; index++)
        {
            starts[index] = paths.At(_scratch.Low + index);
        }

        for (var events = 0; events <= mostEvents; events++)
        {
            var k = new Vector<double>(events);
            var scale = new Vector<double>(process.ClusterRatio / (events + 1));
            for (var step = 0; step < count; step += Vector<double>.Count)
            {
                var terms = Vector.LoadUnsafe(ref _terms[step]);
                var mass = Vector.LoadUnsafe(ref starts[mostEvents - events + step]);
                (Vector.LoadUnsafe(ref _onThreshold[step]) + (terms * mass)).StoreUnsafe(ref _onThreshold[step]);
                (terms * (scale * (Vector.LoadUnsafe(ref _sizes[step]) + k))).StoreUnsafe(ref _terms[step]);
            }
        }
    }

    /// <summary>Carries the paths that have stood on a threshold, for as long as they stay within the last one.</summary>
    private void FollowTouched(Steps steps, int from, int to)
    {
        var count = to - from;
        _touched.Reset(steps.Gates[from + 1].Threshold, count).Clear();
        for (var step = 0; step < count; step++)
        {
            process.WriteFirst(count, steps.Times[from + step], steps.Times[from + step + 1], _scratch);
            Convolution.Convolve(_touched, _scratch, _next);
            work.Spend(count, count);
            _next.DropFrom(_next.Low + count);
            _next.Mass[step] = _onThreshold[step];
            (_touched, _next) = (_next, _touched);
        }
    }
}
