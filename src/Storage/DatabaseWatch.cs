using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>
/// Knows whether the database answers and commits, so that in an outage requests are refused instead of piling up.
/// </summary>
public sealed partial class DatabaseWatch(Database database, ILogger<DatabaseWatch> logger) : BackgroundService
{
    private const int PingsPerCommit = 4;
    private const int PingsPerDiskCheck = 20;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>For a write in flight to fail by itself. One that is no longer waited for may yet be applied.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private volatile CancellationTokenSource _waiting = new();
    private volatile Refusal? _outage;

    /// <summary>Whether not even reads work.</summary>
    public bool IsDown => ReferenceEquals(_outage, Database.Unreachable);

    public bool IsDiskFull => ReferenceEquals(_outage, Database.DiskFull);

    public bool CanCommit => _outage is null;

    /// <summary>Does not start <paramref name="write"/> in an outage, and stops waiting for it soon after one begins.</summary>
    public async Task<Outcome<T>> UnlessDownAsync<T>(Func<Task<Outcome<T>>> write)
        where T : class
    {
        var outage = _waiting.Token;
        try
        {
            return _outage ?? await write().WaitAsync(outage);
        }
        catch (OperationCanceledException stopped) when (stopped.CancellationToken == outage)
        {
            return _outage ?? Database.Unreachable;
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Watch(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Watch(CancellationToken stop)
    {
        for (var tick = 1L; !stop.WaitHandle.WaitOne(Interval); tick++)
        {
            Check(tick);
        }
    }

    private void Check(long tick)
    {
        var host = database.Host;
        if (Twice(host.Ping) is { } silent)
        {
            if (Begin(Database.Unreachable))
            {
                LogDown(silent);
            }

            if (database.MoveToAnotherPrimary())
            {
                LogMoved(database.Host.Name);
            }

            return;
        }

        if (IsDue(PingsPerCommit) && Twice(host.TryCommit) is { } refused)
        {
            if (Begin(Database.CannotCommit))
            {
                LogCannotCommit(refused);
            }

            return;
        }

        if (IsDue(PingsPerDiskCheck) && host.IsDiskFull())
        {
            if (Begin(Database.DiskFull))
            {
                LogDiskFull();
            }

            return;
        }

        if (!CanCommit)
        {
            LogUp();
            _waiting = new();
            _outage = null;
        }

        bool IsDue(int every) => !CanCommit || tick % every == 0;
    }

    // What broke one connection has broken the idle ones too. A new one tells whether that is all.
    private string? Twice(Func<string?> check)
    {
        if (check() is null)
        {
            return null;
        }

        database.DropConnections();
        return check();
    }

    /// <returns>Whether this is news.</returns>
    private bool Begin(Refusal outage)
    {
        if (CanCommit)
        {
            _waiting.CancelAfter(Grace);
        }

        return !ReferenceEquals(Interlocked.Exchange(ref _outage, outage), outage);
    }

    [LoggerMessage(LogLevel.Error, "The database cannot be reached, so requests are refused until it returns: {Reason}")]
    private partial void LogDown(string reason);

    [LoggerMessage(LogLevel.Error, "The database cannot commit durably, so writes are refused until it can: {Reason}")]
    private partial void LogCannotCommit(string reason);

    [LoggerMessage(LogLevel.Error, "The database's disk is full, so writes are refused until there is room")]
    private partial void LogDiskFull();

    [LoggerMessage(LogLevel.Warning, "The database's primary is now {Host}")]
    private partial void LogMoved(string host);

    [LoggerMessage(LogLevel.Information, "The database is back")]
    private partial void LogUp();
}
