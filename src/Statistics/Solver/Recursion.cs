namespace Sequential.Statistics.Solver;

/// <summary>
/// The one recursion behind alpha, power and time to signal, for every model and boundary: carry the distribution of the
/// count among paths that have not signalled from step to step, and add up what crosses.
/// </summary>
/// <remarks>
/// <see cref="TakeStep"/> is the whole method. <see cref="CrossBlock"/> only makes it quick: counts too far below the
/// boundary to reach it within a block of steps cross that block in one move, which turns O(T^1.5) into O(T log T).
/// </remarks>
internal sealed class Recursion(CountProcess process, Work work)
{
    private const int SmallestBlock = 12;
    private const int Branching = 6;
    private const int StepsWorthAThread = 2_000;

    private readonly Block?[] _blocks = new Block?[32];
    private readonly Band _scratch = new();
    private Band _alive = new();
    private Band _next = new();
    private Steps _steps = new(0);
    private bool _timed;
    private double _goal;
    private double _signalled;
    private double _signalTime;
    private double _goalTime;

    /// <summary>The probability of a signal: alpha under the null, and otherwise power.</summary>
    public double SignalProbability(Steps steps)
    {
        Run(steps, timed: false, goal: double.PositiveInfinity);
        return Math.Min(_signalled, 1);
    }

    public Performance Performance(Steps steps, double rr)
    {
        Run(steps, timed: true, goal: double.PositiveInfinity);

        // The dropped probabilities would dominate the mean time of a signal that is rarer than this.
        double? timeToSignal = _signalled > 1e-12 ? _signalTime / _signalled : null;
        var sampleSize = _signalTime + (_alive.MassFrom(0) * steps.Times[steps.Count]);
        return new Performance(rr, Math.Min(_signalled, 1), timeToSignal, sampleSize);
    }

    /// <summary>The first time by which a signal has this probability; infinite if the steps end before then.</summary>
    public double TimeToReach(Steps steps, double probability)
    {
        Run(steps, timed: false, goal: probability);
        return _goalTime;
    }

    private void Run(Steps steps, bool timed, double goal)
    {
        (_steps, _timed, _goal) = (steps, timed, goal);
        (_signalled, _signalTime, _goalTime) = (0, 0, double.PositiveInfinity);
        _alive.Reset(0, 1)[0] = 1;

        // The first step is apart because a delay or a large M makes it far longer than the rest.
        TakeStep(1);
        CrossBlock(1, steps.Count, depth: 0);
        work.EndPass();
    }

    private void TakeStep(int step)
    {
        var threshold = _steps.Thresholds[step];
        process.Advance(_alive, _steps.Times[step - 1], _steps.Times[step], _next, _scratch);
        var crossed = _next.MassFrom(threshold);
        if (_timed)
        {
            _signalTime += (crossed * _steps.Times[step]) - TimeSinceCrossing(step);
        }

        if (_signalled < _goal && _signalled + crossed >= _goal)
        {
            _goalTime = GoalTimeWithin(step);
        }

        _signalled += crossed;
        _next.DropFrom(threshold);
        _next.Trim();
        (_alive, _next) = (_next, _alive);
    }

    /// <summary>Takes the steps after <paramref name="from"/>, up to and including <paramref name="to"/>.</summary>
    private void CrossBlock(int from, int to, int depth)
    {
        work.Reached(from, _steps.Count);
        if (from == to || _alive.Length == 0 || _signalled >= _goal)
        {
            return;
        }

        var block = _blocks[depth] ??= new Block(process);
        (block.From, block.To) = (_steps.Times[from], _steps.Times[to]);
        _alive.MoveBelow(LeastCountInReach(from, to), block.Far);
        var anyFar = block.Far.Length > 0;
        var aside = anyFar && to - from >= StepsWorthAThread && work.MayUseThreads ? block.MoveAside() : null;

        var parts = to - from <= SmallestBlock ? 0 : Math.Min(Branching, (to - from + SmallestBlock - 1) / SmallestBlock);
        for (var step = from + 1; parts == 0 && step <= to && _alive.Length > 0; step++)
        {
            TakeStep(step);
        }

        for (var part = 0; part < parts; part++)
        {
            CrossBlock(from + ((to - from) * part / parts), from + ((to - from) * (part + 1) / parts), depth + 1);
        }

        if (anyFar)
        {
            block.FinishMove(aside);
            block.Moved.DropFrom(_steps.Thresholds[to]);
            _next.SetToSum(_alive, block.Moved);
            _next.Trim();
            (_alive, _next) = (_next, _alive);
        }
    }

    /// <summary>Lower counts have a negligible chance of touching any threshold of the block.</summary>
    private long LeastCountInReach(int from, int to)
    {
        var (times, thresholds) = (_steps.Times, _steps.Thresholds);
        var fastest = process.Between(times[from], times[to], _alive.End - 1);
        var rate = times[to] > times[from] ? fastest.Mean / (times[to] - times[from]) : 0;
        var least = double.PositiveInfinity;
        for (var step = from + 1; step <= to; step++)
        {
            var onCourse = thresholds[step] - (rate * (times[step] - times[from]));
            least = onCourse < least ? onCourse : least;
        }

        return (long)(least - fastest.Reach);
    }

    private double TimeSinceCrossing(int step) => step >= _steps.ContinuousFrom && process is ContinuousProcess continuous
        ? continuous.TimeSinceCrossing(_alive, _next, _steps.Times[step - 1], _steps.Times[step], _steps.Thresholds[step])
        : 0;

    private double GoalTimeWithin(int step)
    {
        var (early, late) = (_steps.Times[step - 1], _steps.Times[step]);
        var trial = new Band();
        while (step >= _steps.ContinuousFrom && late - early > 1e-12 * late)
        {
            var middle = (early + late) / 2;
            process.Advance(_alive, _steps.Times[step - 1], middle, trial, _scratch);
            (early, late) = _signalled + trial.MassFrom(_steps.Thresholds[step]) >= _goal ? (early, middle) : (middle, late);
        }

        return late;
    }

    /// <summary>The far counts of one block. They share nothing with the near ones, so another thread can move them.</summary>
    private sealed class Block(CountProcess process)
    {
        private readonly Band _scratch = new();

        public double From { get; set; }

        public double To { get; set; }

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
