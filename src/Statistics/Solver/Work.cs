namespace Sequential.Statistics.Solver;

/// <summary>Cancellation and progress for one calculation, which is some number of passes over a boundary.</summary>
/// <param name="options">The caller's wishes, if any.</param>
/// <param name="expectedPasses">A guess: progress slows down, short of 1, when more are needed.</param>
internal sealed class Work(SolveOptions? options, double expectedPasses)
{
    private readonly IProgress<double>? _progress = options?.Progress;
    private readonly CancellationToken _cancellation = options?.CancellationToken ?? default;
    private int _passes;
    private double _reported;
    private double _spent;

    public bool MayUseThreads { get; } = options is not { SingleThreaded: true } && Environment.ProcessorCount > 1;

    /// <summary>The multiplications allowed. Unlike a time limit, it ends a calculation alike on every machine.</summary>
    public double Budget { get; init; } = double.PositiveInfinity;

    /// <summary>Counts one move of a band of counts by a band of increments.</summary>
    public void Spend(int counts, int increments)
    {
        // Working out an increment takes about as long as using it on this many counts.
        const double SettingUp = 64;
        _spent += (counts + SettingUp) * increments;
        if (_spent > Budget)
        {
            throw new OverBudgetException();
        }
    }

    public void Reached(int step, int steps)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_progress is not null)
        {
            Report(_progress, (_passes + ((double)step / steps)) / expectedPasses);
        }
    }

    public void EndPass() => _passes++;

    public void End() => _progress?.Report(1);

    private void Report(IProgress<double> progress, double share)
    {
        var done = share < 0.8 ? share : 1 - (0.04 / (share - 0.6));
        if (done >= _reported + 0.002)
        {
            progress.Report(_reported = done);
        }
    }
}
