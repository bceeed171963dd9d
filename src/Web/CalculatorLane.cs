using System.Threading.RateLimiting;

namespace Sequential.Web;

/// <summary>Runs design calculations in the solver's slow lane, and limits how large and how many they are.</summary>
public sealed class CalculatorLane(SolverThreads threads) : IDisposable
{
    public const int MostResults = 10_000;
    public const int MostWork = 10_000_000;
    internal const int MostWaiting = 16;

    /// <summary>Stops a calculation whose work was underestimated.</summary>
    private const int MostSeconds = 120;

    private const string Advice = "Ask for less, or use the sequential tool, which has no such limit.";

    private readonly ConcurrencyLimiter _admitted =
        new(new() { PermitLimit = SolverThreads.MostInOneLane, QueueLimit = MostWaiting });

    public async Task<Outcome<T>> RunAsync<T>(Calculation<T> calculation, CancellationToken cancellation)
        where T : class
    {
        if (calculation.Check(MostResults, MostWork) is { } refusal)
        {
            return refusal.Kind == RefusalKind.TooLarge ? Refusal.TooLarge("", $"{refusal} {Advice}") : refusal;
        }

        return await RunAsync<T>(
            stop => calculation.Run(new() { SingleThreaded = true, CancellationToken = stop }), cancellation);
    }

    /// <summary>Runs work whose size is not known beforehand, and stops it if it takes too long.</summary>
    public async Task<Outcome<T>> RunAsync<T>(Func<CancellationToken, Outcome<T>> calculation, CancellationToken cancellation)
        where T : class
    {
        // They wait here and not in the lane, where a study's figures would be behind all of them.
        using var admission = await _admitted.AcquireAsync(1, cancellation);
        return admission.IsAcquired
            ? await threads.RunAsync(Lane.Slow, options => RunInTime(calculation, options.CancellationToken), cancellation)
            : SolverThreads.TooBusy;
    }

    public void Dispose() => _admitted.Dispose();

    private static Outcome<T> RunInTime<T>(Func<CancellationToken, Outcome<T>> calculation, CancellationToken cancellation)
        where T : class
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(MostSeconds));
        try
        {
            return calculation(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Refusal.TooLarge("", $"This was stopped after {MostSeconds} seconds. {Advice}");
        }
    }
}
