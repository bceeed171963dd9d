using System.Collections.Concurrent;

namespace Sequential.Statistics.Solver;

/// <summary>Wald's budget: the chance under the null that a design's continuous flat test has signalled by any size.</summary>
/// <remarks>It is worked out once for each design, so that a look costs only the part of one step.</remarks>
internal sealed class WaldCurve
{
    /// <summary>About 80 MB. Past this many numbers all curves are forgotten, which is simpler than ranking them.</summary>
    private const long MostKept = 10_000_000;

    private static readonly ConcurrentDictionary<Design, WaldCurve> Known = [];
    private static long _kept;

    private readonly CountProcess _null;
    private readonly Steps _steps;
    private readonly double[] _spent;

    /// <summary>The paths that start each continuous step within reach of its threshold.</summary>
    private readonly (long Low, double[]? Mass)[] _near;

    private WaldCurve(Design flat, Work work)
    {
        _null = CountProcess.UnderNull(flat);
        _steps = new SolvedDesign(flat, work).Steps;
        _spent = new double[_steps.Count + 1];
        _near = new (long, double[]?)[_steps.Count + 1];
        new Recursion(_null, work) { Watcher = Keep }.SignalProbability(_steps);
        for (var step = 1; step <= _steps.Count; step++)
        {
            _spent[step] = Math.Max(_spent[step], _spent[step - 1]);
        }
    }

    /// <param name="design">It has one tail.</param>
    /// <param name="work">For the first call, which solves the flat test.</param>
    /// <exception cref="DesignException">That test cannot reach alpha.</exception>
    public static WaldCurve Of(Design design, Work? work = null)
    {
        var flat = design.ContinuousAndFlat();
        if (Known.TryGetValue(flat, out var known))
        {
            return known;
        }

        var curve = new WaldCurve(flat, work ?? new(new() { SingleThreaded = true }, 1));
        if (Interlocked.Add(ref _kept, curve._near.Sum(near => 8L + (near.Mass?.Length ?? 0))) > MostKept)
        {
            Interlocked.Exchange(ref _kept, 0);
            Known.Clear();
        }

        return Known[flat] = curve;
    }

    public double At(double size)
    {
        var step = (int)CountSearch.Least(1, _steps.Count, (long)size, index => _steps.Times[index] > size);
        if (step > _steps.Count || _near[step] is not (var low, { } mass))
        {
            return _spent[step - 1];
        }

        // Each path signals if it gets the events that it lacks. Only a conditional path's chance depends on its count.
        var from = _steps.Times[step - 1];
        var threshold = _steps.Gates[step].Threshold;
        var further = new Band();
        var crossed = 0.0;
        for (var index = 0; index < mass.Length; index++)
        {
            if (index == 0 || _null is ConditionalProcess)
            {
                _null.Between(from, size, low + index).WriteTo(further);
            }

            crossed += mass[index] * further.MassFrom(threshold - low - index);
        }

        return _spent[step - 1] + crossed;
    }

    private void Keep(int step, Band paths, double spent)
    {
        _spent[step] = spent;
        if (step >= _steps.ContinuousFrom)
        {
            var further = _null.Between(_steps.Times[step - 1], _steps.Times[step], paths.End);
            var low = Math.Clamp(_steps.Gates[step].Threshold - (long)(further.Mean + further.Reach), paths.Low, paths.End);
            _near[step] = (low, paths.Mass[(int)(low - paths.Low)..].ToArray());
        }
    }
}
