using System.Threading.RateLimiting;
using Sequential.Statistics;

namespace Sequential.Grains;

/// <summary>The kinds of calculation that must not wait for each other.</summary>
public enum Lane
{
    /// <summary>The critical value of a study that is being registered.</summary>
    Registration,

    /// <summary>The figures of ordinary studies, which take milliseconds.</summary>
    Quick,

    /// <summary>The design calculators, replays and very large studies, which can take minutes.</summary>
    Slow,
}

/// <summary>A node's one pool for calculations, which keeps them off the threads of grains and requests.</summary>
/// <remarks>Each lane always has a thread. The lanes share whatever more half the cores allow.</remarks>
public sealed class SolverThreads : IDisposable
{
    private const int MostWaiting = 10_000;

    private static readonly Lane[] Lanes = Enum.GetValues<Lane>();
    private static readonly int Spare = Math.Max(0, (Environment.ProcessorCount / 2) - Lanes.Length);

    private readonly Dictionary<Lane, ConcurrencyLimiter> _turns =
        Lanes.ToDictionary(lane => lane, _ => Limiter(MostInOneLane, MostWaiting));

    private readonly Dictionary<Lane, ConcurrencyLimiter> _ownThreads =
        Lanes.ToDictionary(lane => lane, _ => Limiter(1, MostInOneLane));

    private readonly SemaphoreSlim _spareThreads = new(Spare);

    public static Refusal TooBusy => Refusal.Unavailable("Too many calculations are waiting. Try again shortly.");

    public static int MostInOneLane => 1 + Spare;

    public async Task<Outcome<T>> RunAsync<T>(Lane lane, Func<SolveOptions, Outcome<T>> calculate, CancellationToken cancellation)
        where T : class
    {
        using var turn = await _turns[lane].AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            return TooBusy;
        }

        using var own = _ownThreads[lane].AttemptAcquire();
        if (own.IsAcquired)
        {
            return await StartAsync(calculate, cancellation);
        }

        if (!await _spareThreads.WaitAsync(0, cancellation))
        {
            using var awaited = await _ownThreads[lane].AcquireAsync(1, cancellation);
            return awaited.IsAcquired ? await StartAsync(calculate, cancellation) : TooBusy;
        }

        try
        {
            return await StartAsync(calculate, cancellation);
        }
        finally
        {
            _spareThreads.Release();
        }
    }

    public void Dispose()
    {
        foreach (var limiter in _turns.Values.Concat(_ownThreads.Values))
        {
            limiter.Dispose();
        }

        _spareThreads.Dispose();
    }

    private static ConcurrencyLimiter Limiter(int running, int waiting) =>
        new(new() { PermitLimit = running, QueueLimit = waiting });

    private static Task<Outcome<T>> StartAsync<T>(Func<SolveOptions, Outcome<T>> calculate, CancellationToken cancellation)
        where T : class
    {
        var options = new SolveOptions { SingleThreaded = true, CancellationToken = cancellation };
        return Task.Factory.StartNew(
            () => calculate(options), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
