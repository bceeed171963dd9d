using System.Threading.RateLimiting;
using Sequential.Statistics;

namespace Sequential.Grains;

/// <summary>
/// Runs long calculations on threads of their own, on at most half the cores, so that grains and requests keep moving.
/// </summary>
public sealed class SolverThreads(int queueLimit) : IDisposable
{
    private readonly ConcurrencyLimiter _turns =
        new(new() { PermitLimit = Math.Max(1, Environment.ProcessorCount / 2), QueueLimit = queueLimit });

    public async Task<Outcome<T>> RunAsync<T>(Func<SolveOptions, Outcome<T>> calculate, CancellationToken cancellation)
        where T : class
    {
        var options = new SolveOptions { SingleThreaded = true, CancellationToken = cancellation };
        using var turn = await _turns.AcquireAsync(1, cancellation);
        return turn.IsAcquired
            ? await Task.Factory.StartNew(
                () => calculate(options), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : Refusal.Unavailable("Too many calculations are waiting. Try again shortly.");
    }

    public void Dispose() => _turns.Dispose();
}
