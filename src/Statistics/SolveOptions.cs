namespace Sequential.Statistics;

/// <summary>How a calculation runs. No option changes its result.</summary>
public sealed class SolveOptions
{
    /// <summary>Keeps all work on the calling thread, for callers that run many solves at once or share a server.</summary>
    public bool SingleThreaded { get; init; }

    /// <summary>Receives estimates of the fraction done, which rise and end with 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the calculation with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
