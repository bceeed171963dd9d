namespace Sequential.Statistics.Solver;

/// <summary>
/// The one recursion behind alpha, power and time to signal, for every model and boundary: carry the distribution of the
/// count among paths that have not signalled from step to step, and add up what crosses.
/// </summary>
/// <remarks>
/// <see cref="TakeStep"/> is the whole method. <see cref="CrossBlock"/> only makes it quick: counts too far from the boundary
/// to reach it within a block of steps cross that block in one move, which turns O(T^1.5) into O(T log T).
/// </remarks>
internal sealed class Recursion(Process process, Work work)
{
    private const int SmallestBlock = 12;
    private const int Branching = 6;
    private const int StepsWorthAThread = 2_000;

    private readonly Block?[] _blocks = new Block?[32];
    private readonly Band _scratch = new();
    private readonly ClusteredSteps? _clustered =
        process is DispersedProcess { Dispersion: >= ClusteredSteps.LeastDispersion } dispersed ? new(dispersed, work) : null;

    private Band _alive = new();
    private Band _next = new();
    private Steps _steps = new(0);
    private (long Floor, long Safe) _bounds;
    private bool _timed;
    private double _goal;
    private double _goalTime;
    private Crossings _crossed;

    /// <summary>Sees each step that any path could signal in, the paths near it, and the chance of a signal by its end.</summary>
    public Action<int, Band, double>? Watcher { get; init; }

    /// <summary>Sees the same steps, with the counts at the end of each, before those that signal are taken out.</summary>
    public Action<int, Band>? AfterStep { get; init; }

    /// <summary>After a run, the paths that have not signalled.</summary>
    public Band Alive => _alive;

    /// <summary>Null unless events come in clusters, and nothing needs a floor or the step in which a path signalled.</summary>
    private ClusteredSteps? Together =>
        _timed || Watcher is not null || AfterStep is not null || _bounds.Floor >= 0 ? null : _clustered;

    /// <summary>The probability of a signal: alpha under the null, and otherwise power.</summary>
    public double SignalProbability(Steps steps) => Run(steps, timed: false).Power;

    /// <summary>The first time by which a signal has this probability; infinite if the steps end before then.</summary>
    public double TimeToReach(Steps steps, double probability)
    {
        Run(steps, timed: false, goal: probability);
        return _goalTime;
    }

    public Crossings Run(Steps steps, bool timed, double goal = double.PositiveInfinity)
    {
        _steps = steps;
        _bounds = steps.Bounds();
        _timed = timed;
        _goal = goal;
        _crossed = default;
        _goalTime = double.PositiveInfinity;
        _alive.Reset(steps.Start, 1)[0] = 1;

        // The first step is apart because a delay or a large M makes it far longer than the rest.
        if (steps.Count > 0)
        {
            TakeStep(1);
            CrossBlock(1, steps.Count, depth: 0);
        }

        work.EndPass();
        return _crossed with { Neither = _bounds.Safe == long.MaxValue ? _alive.MassFrom(0) : 1 - _crossed.Power };
    }

    private void TakeStep(int step)
    {
        var time = _steps.Times[step];
        var gate = _steps.Gates[step];
        process.Advance(_alive, _steps.Times[step - 1], time, _next, _scratch);
        work.Spend(_alive.Length, _scratch.Length);
        var above = _next.MassFrom(gate.Threshold);
        var below = _next.MassBelow(gate.Floor + 1);
        if (_timed)
        {
            _crossed.Time += ((above + below) * time) - (above > 0 ? TimeSinceCrossing(step) : 0);
            _crossed.Events += step >= _steps.ContinuousFrom ? above * gate.Threshold : EventsFrom(gate.Threshold);
        }

        if (_crossed.Power < _goal && _crossed.Power + above + below >= _goal)
        {
            _goalTime = GoalTimeWithin(step);
        }

        _crossed.Upper += above;
        _crossed.Lower += below;
        Watcher?.Invoke(step, _alive, _crossed.Power);
        AfterStep?.Invoke(step, _next);
        _next.DropFrom(_bounds.Safe);
        gate.Apply(_next);
        (_alive, _next) = (_next, _alive);
    }

    /// <summary>Takes the steps after <paramref name="from"/>, up to and including <paramref name="to"/>.</summary>
    private void CrossBlock(int from, int to, int depth)
    {
        work.Reached(from, _steps.Count);
        if (from == to || _alive.Length == 0 || _crossed.Power >= _goal)
        {
            return;
        }

        var block = _blocks[depth] ??= new Block(process);
        block.From = _steps.Times[from];
        block.To = _steps.Times[to];
        var far = FarCounts(from, to);
        _alive.MoveBelow(far.Least, block.Low);
        _alive.MoveBelow(far.End, block.Far);
        var anyFar = block.Far.Length > 0;
        var aside = anyFar && to - from >= StepsWorthAThread && work.MayUseThreads ? block.MoveAside() : null;

        CrossParts(from, to, depth);
        if (block.Low.Length > 0)
        {
            // Paths do not affect each other, so those near the floor can take the same steps afterwards.
            (_alive, block.Low) = (block.Low, _alive);
            CrossParts(from, to, depth);
            Join(block.Low);
        }

        if (anyFar)
        {
            block.FinishMove(aside);
            work.Spend(block.Far.Length, block.Moved.Length - block.Far.Length);
            block.Moved.DropFrom(Math.Min(_steps.Gates[to].Threshold, _bounds.Safe));
            block.Moved.DropBelow(_steps.Gates[to].Floor + 1);
            Join(block.Moved);
        }
    }

    private void CrossParts(int from, int to, int depth)
    {
        if (to - from <= SmallestBlock)
        {
            for (var step = from + 1; step <= to && _alive.Length > 0; step++)
            {
                TakeStep(step);
            }

            return;
        }

        if (TryTakeTogether(from, to))
        {
            return;
        }

        var smallest = Together is not null && to - from > ClusteredSteps.MostSteps ? ClusteredSteps.MostSteps : SmallestBlock;
        var parts = Math.Min(Branching, (to - from + smallest - 1) / smallest);
        for (var part = 0; part < parts; part++)
        {
            CrossBlock(from + ((to - from) * part / parts), from + ((to - from) * (part + 1) / parts), depth + 1);
        }
    }

    private bool TryTakeTogether(int from, int to)
    {
        if (Together is not { } together || _alive.Length == 0 || !together.CanTake(_steps, from, to))
        {
            return false;
        }

        var signalled = together.Take(_alive, _steps, from, to, _next);
        if (_crossed.Power + signalled >= _goal)
        {
            // Only single steps can tell when.
            return false;
        }

        _crossed.Upper += signalled;
        (_alive, _next) = (_next, _alive);
        return true;
    }

    private void Join(Band paths)
    {
        _next.SetToSum(_alive, paths);
        _next.Trim();
        (_alive, _next) = (_next, _alive);
    }

    /// <summary>The counts that have a negligible chance of touching any threshold or floor of the block.</summary>
    /// <returns>Zeros if there are none.</returns>
    private (long Least, long End) FarCounts(int from, int to)
    {
        if (process is not CountProcess steady)
        {
            return default;
        }

        var times = _steps.Times;
        var gates = _steps.Gates;
        var slowest = steady.Between(times[from], times[to], _alive.Low);
        var fastest = steady.Between(times[from], times[to], _alive.End - 1);
        var span = times[to] > times[from] ? times[to] - times[from] : double.PositiveInfinity;
        var slow = slowest.Mean / span;
        var fast = fastest.Mean / span;
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        for (var step = from + 1; step <= to; step++)
        {
            var onCourse = gates[step].Threshold - (fast * (times[step] - times[from]));
            high = onCourse < high ? onCourse : high;
        }

        for (var step = from + 1; _bounds.Floor >= 0 && step <= to; step++)
        {
            var onCourse = gates[step].Floor - (slow * (times[step] - times[from]));
            low = gates[step].Floor >= 0 && onCourse > low ? onCourse : low;
        }

        var least = (long)Math.Clamp(low + slowest.Reach + 2, 0, _bounds.Floor + 1);
        var end = (long)(high - fastest.Reach);
        return least < end ? (least, end) : default;
    }

    private double TimeSinceCrossing(int step) => step >= _steps.ContinuousFrom && process is ContinuousProcess continuous
        ? continuous.TimeSinceCrossing(_alive, _next, _steps.Times[step - 1], _steps.Times[step], _steps.Gates[step].Threshold)
        : 0;

    private double EventsFrom(long threshold)
    {
        var sum = 0.0;
        for (var count = Math.Max(threshold, _next.Low); count < _next.End; count++)
        {
            sum += count * _next.At(count);
        }

        return sum;
    }

    private double GoalTimeWithin(int step)
    {
        var early = _steps.Times[step - 1];
        var late = _steps.Times[step];
        var trial = new Band();
        while (step >= _steps.ContinuousFrom && late - early > 1e-12 * late)
        {
            var middle = (early + late) / 2;
            process.Advance(_alive, _steps.Times[step - 1], middle, trial, _scratch);
            if (_crossed.Power + trial.MassFrom(_steps.Gates[step].Threshold) >= _goal)
            {
                late = middle;
            }
            else
            {
                early = middle;
            }
        }

        return late;
    }

    /// <summary>The far counts of one block. They share nothing with the near ones, so another thread can move them.</summary>
    private sealed class Block(Process process)
    {
        private readonly Band _scratch = new();

        public double From { get; set; }

        public double To { get; set; }

        /// <summary>The counts near the floor, while those near the threshold take their steps.</summary>
        public Band Low { get; set; } = new();

        public Band Far { get; } = new();

        public Band Moved { get; } = new();

        public Task MoveAside() => Task.Run(Move);

        public void FinishMove(Task? aside)
        {
            if (aside is null)
            {
                Move();
            }
            else
            {
                aside.GetAwaiter().GetResult();
            }
        }

        private void Move() => process.Advance(Far, From, To, Moved, _scratch);
    }
}
