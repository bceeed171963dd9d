using Microsoft.Extensions.Logging;

namespace Sequential.Silo;

/// <summary>
/// Ends the process without a drain, for its supervisor to start another. Orleans' own handler aborts and dumps core.
/// </summary>
/// <remarks>Nothing is lost by that: whatever was acknowledged is in the database.</remarks>
internal sealed partial class Halt(IEnumerable<ILoggerProvider> logs, ILogger<Halt> logger) : IFatalErrorHandler
{
    public const int ExitCode = 3;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender, string? context, Exception? exception) =>
        Now($"It was evicted from the cluster, or its silo failed. {context}", exception);

    public void Now(string reason, Exception? fault = null)
    {
        LogHalting(reason, fault);

        // The console's log is written in the background, and disposing of it is the only way to flush it.
        foreach (var log in logs)
        {
            log.Dispose();
        }

        Environment.Exit(ExitCode);
    }

    [LoggerMessage(LogLevel.Critical, "This node stops now. {Reason}")]
    private partial void LogHalting(string reason, Exception? fault);
}
