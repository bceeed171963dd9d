namespace Sequential.Web;

/// <summary>
/// Where the server runs design calculations. It has threads and a queue of its own, so that however many wait here, no
/// registration waits behind them for its critical value.
/// </summary>
public sealed class CalculatorLane : IDisposable
{
    public const int MostResults = 10_000;
    public const int MostWork = 10_000_000;
    internal const int MostWaiting = 16;

    /// <summary>Stops a calculation whose work was underestimated.</summary>
    private const int MostSeconds = 120;

    private const string Advice = "Ask for less, or use the sequential tool, which has no such limit.";

    private readonly SolverThreads _threads = new(MostWaiting);

    public async Task<Outcome<T>> RunAsync<T>(Calculation<T> calculation, CancellationToken cancellation)
        where T : class => calculation.Check(MostResults, MostWork) switch
        {
            { Kind: RefusalKind.TooLarge } refusal => Refusal.TooLarge("", $"{refusal} {Advice}"),
            { } refusal => refusal,
            null => await _threads.RunAsync(options => RunInTime(calculation, options.CancellationToken), cancellation),
        };

    public void Dispose() => _threads.Dispose();

    private static Outcome<T> RunInTime<T>(Calculation<T> calculation, CancellationToken cancellation)
        where T : class
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(MostSeconds));
        try
        {
            return calculation.Run(new() { SingleThreaded = true, CancellationToken = deadline.Token });
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Refusal.TooLarge("", $"This was stopped after {MostSeconds} seconds. {Advice}");
        }
    }
}
