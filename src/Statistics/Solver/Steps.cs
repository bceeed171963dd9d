namespace Sequential.Statistics.Solver;

/// <summary>
/// A boundary as a staircase: a path signals in step i unless its count at <c>Times[i]</c> passes <c>Gates[i]</c>. Steps count
/// from 1, and every path starts at <c>Times[0]</c> with <see cref="Start"/> events.
/// </summary>
internal sealed class Steps(int capacity)
{
    private double[] _times = new double[capacity + 1];
    private Gate[] _gates = new Gate[capacity + 1];

    public double[] Times => _times;

    public Gate[] Gates => _gates;

    public int Count { get; private set; }

    public long Start { get; private init; }

    /// <summary>From this step on a path signals the moment it reaches the threshold; before it, at the step's end.</summary>
    public int ContinuousFrom { get; set; } = int.MaxValue;

    /// <summary>The steps of both tails. Each piece of a continuous step keeps that step's threshold.</summary>
    public static Steps Merge(Steps upper, Steps lower)
    {
        var both = new Steps(upper.Count + lower.Count);
        var high = 1;
        var low = 1;
        while (high <= upper.Count)
        {
            if (high >= upper.ContinuousFrom)
            {
                both.ContinuousFrom = Math.Min(both.ContinuousFrom, both.Count + 1);
            }

            var lowTime = low <= lower.Count ? lower.Times[low] : double.PositiveInfinity;
            var time = Math.Min(upper.Times[high], lowTime);
            var gate = upper.Gates[high];
            if (lowTime == time)
            {
                gate = gate.And(lower.Gates[low++]);
            }

            both.Add(time, gate);
            if (upper.Times[high] == time)
            {
                high++;
            }
        }

        return both;
    }

    public void Clear() => Count = 0;

    public void Add(double time, Gate gate)
    {
        if (++Count == _times.Length)
        {
            Array.Resize(ref _times, 2 * Count);
            Array.Resize(ref _gates, 2 * Count);
        }

        _times[Count] = time;
        _gates[Count] = gate;
    }

    /// <summary>What lies ahead of a path that has <paramref name="count"/> events at <paramref name="time"/>.</summary>
    public Steps After(double time, long count)
    {
        var first = 1 + _times.AsSpan(1, Count).ToArray().Count(end => end <= time);
        var rest = new Steps(Count + 1 - first) { Start = count, ContinuousFrom = ContinuousFrom - first + 1 };
        rest._times[0] = time;
        for (var step = first; step <= Count; step++)
        {
            rest.Add(_times[step], _gates[step]);
        }

        return rest;
    }

    /// <summary>The boundary of a study that stops early, at <paramref name="time"/>.</summary>
    public Steps Until(double time)
    {
        var part = new Steps(Count) { ContinuousFrom = ContinuousFrom };
        for (var step = 1; step <= Count && (step == 1 || _times[step - 1] < time); step++)
        {
            var cut = step >= ContinuousFrom ? Gate.Open with { Threshold = _gates[step].Threshold } : Gate.Open;
            part.Add(Math.Min(_times[step], time), _times[step] <= time ? _gates[step] : cut);
        }

        return part;
    }

    /// <summary>The highest floor, and the least count from which no signal is possible any more.</summary>
    public (long Floor, long Safe) Bounds()
    {
        var floor = -1L;
        var hasThreshold = false;
        foreach (var gate in _gates.AsSpan(1, Count))
        {
            floor = Math.Max(floor, gate.Floor);
            hasThreshold |= gate.Threshold < CountSearch.Unbounded;
        }

        return (floor, hasThreshold ? long.MaxValue : floor + 1);
    }
}
