using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>Knows whether the database answers, so that in an outage requests are refused at once instead of piling up.</summary>
public sealed partial class DatabaseWatch(Database database, ILogger<DatabaseWatch> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>For a write in flight to fail by itself. One that is no longer waited for may yet be applied.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private volatile CancellationTokenSource _waiting = new();
    private volatile bool _isDown;

    public bool IsDown => _isDown;

    /// <summary>Does not start <paramref name="write"/> in an outage, and stops waiting for it soon after one begins.</summary>
    public async Task<Outcome<T>> UnlessDownAsync<T>(Func<Task<Outcome<T>>> write)
        where T : class
    {
        var outage = _waiting.Token;
        try
        {
            return IsDown ? Database.Unreachable : await write().WaitAsync(outage);
        }
        catch (OperationCanceledException stopped) when (stopped.CancellationToken == outage)
        {
            return Database.Unreachable;
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Watch(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Watch(CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            var fault = database.Ping();
            if (fault is not null)
            {
                // What broke one connection has broken the idle ones too. A new one tells whether that is all.
                database.DropConnections();
                fault = database.Ping();
            }

            if (fault is not null && !IsDown)
            {
                LogDown(fault);
                _isDown = true;
                _waiting.CancelAfter(Grace);
            }
            else if (fault is null && IsDown)
            {
                LogUp();
                (_waiting, _isDown) = (new(), false);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The database cannot be reached, so requests are refused until it returns: {Reason}")]
    private partial void LogDown(string reason);

    [LoggerMessage(LogLevel.Information, "The database is back")]
    private partial void LogUp();
}
