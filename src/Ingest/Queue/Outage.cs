using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Logs something that is retried: when it begins to fail, every five minutes after, and when it works.</summary>
internal sealed partial class Outage(string activity, ILogger logger, TimeProvider clock)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(5);

    private readonly Lock _lock = new();
    private long? _loggedAt;

    public static string Cause(Exception fault) => Text.Printable(fault.GetBaseException().Message);

    public void Failed(string cause)
    {
        lock (_lock)
        {
            if (_loggedAt is not { } logged || clock.GetElapsedTime(logged) > Reminder)
            {
                _loggedAt = clock.GetTimestamp();
                LogFailed(activity, cause);
            }
        }
    }

    public void Worked()
    {
        lock (_lock)
        {
            if (_loggedAt is not null)
            {
                _loggedAt = null;
                LogWorked(activity);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Activity} is held up, and is tried until it works: {Cause}")]
    private partial void LogFailed(string activity, string cause);

    [LoggerMessage(LogLevel.Information, "{Activity} works again")]
    private partial void LogWorked(string activity);
}
