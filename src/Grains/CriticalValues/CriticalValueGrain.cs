using Microsoft.Extensions.Logging;

namespace Sequential.Grains;

/// <summary>Solves its design once, however many ask at the same time, and remembers the answer across restarts.</summary>
[GrainType("critical-value")]
internal sealed partial class CriticalValueGrain(
    [PersistentState("critical-value")] IPersistentState<CriticalValueGrain.Memo> memo,
    SolverThreads threads,
    PlatformMetrics metrics,
    ILogger<CriticalValueGrain> logger) : Grain, ICriticalValueGrain, IDisposable
{
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _deactivated = new();
    private Task<Outcome<Solution>>? _solving;

    public async Task<Outcome<Solution>?> Poll(StudyDesign design)
    {
        if (_solving is null && memo.State.Solution is { } known)
        {
            metrics.Remembered();
            return known;
        }

        var solving = _solving ??= SolveAndRemember(design);
        if (await Task.WhenAny(solving, Task.Delay(PollTime)) != solving)
        {
            return null;
        }

        // An impossible design stays impossible, but a full queue or a fault deserves another try.
        var isImpossible = solving.IsCompletedSuccessfully && (await solving).Refusal?.Kind == RefusalKind.Invalid;
        if (!isImpossible && _solving == solving)
        {
            _solving = null;
        }

        return await solving;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _deactivated.CancelAsync();

    public void Dispose() => _deactivated.Dispose();

    private async Task<Outcome<Solution>> SolveAndRemember(StudyDesign design)
    {
        var outcome = await threads.RunAsync(
            Lane.Registration, options => Solution.Solve(design.ToDesign(), options), _deactivated.Token);
        if (outcome.IsRefused)
        {
            return outcome;
        }

        metrics.Solved();
        memo.State.Solution = outcome.Value;
        try
        {
            await memo.WriteStateAsync();
        }
        catch (Exception fault) when (Unavailable.For(fault) is not null || fault is Orleans.Storage.InconsistentStateException)
        {
            // The answer is right all the same. At worst, a later activation solves it again.
            LogNotStored(fault.Message);
        }

        return outcome;
    }

    [LoggerMessage(LogLevel.Warning, "A critical value could not be stored: {Reason}")]
    private partial void LogNotStored(string reason);

    internal sealed class Memo
    {
        public Solution? Solution { get; set; }
    }
}
