using System.Net.Sockets;
using Marten;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The one PostgreSQL database: its connections, and the Marten event store in it.</summary>
/// <remarks>
/// Of several hosts it keeps to the primary, until <see cref="DatabaseWatch"/> finds that gone. Npgsql's own failover goes back
/// to the first host every few seconds, so one that is silent would make every request wait for a time-out.
/// </remarks>
public sealed class Database : IAsyncDisposable
{
    internal const string SchemaName = "sequential";

    private readonly List<DatabaseHost> _hosts;
    private volatile DatabaseHost _host;
    private volatile CancellationTokenSource _hostLeft = new();

    /// <param name="connectionString">Npgsql's settings. If they list several hosts, this waits to find the primary.</param>
    /// <param name="mark">For a node: a statement by which each session that can hold locks says whose it is.</param>
    public Database(string connectionString, string? mark = null)
    {
        _hosts = [.. ConnectionSettings.OfEachHost(connectionString).Select(settings => new DatabaseHost(settings, mark))];
        _host = _hosts[0];
        if (_hosts.Count > 1 && !_host.AnswersAsPrimary())
        {
            MoveToAnotherPrimary();
        }
    }

    public static Refusal Unreachable { get; } = Refusal.InDoubt("The database cannot be reached.");

    internal static Refusal CannotCommit { get; } = Refusal.InDoubt("The database cannot make a commit durable just now.");

    internal static Refusal DiskFull { get; } = Refusal.InDoubt("The database's disk is full.");

    /// <summary>The pool of the present primary. Ask for it at each use, since a failover changes it.</summary>
    public NpgsqlDataSource Connections => _host.Connections;

    /// <summary>A pool apart, so that a busy node's heartbeats and votes never wait behind its queries.</summary>
    public NpgsqlDataSource Membership => _host.Membership;

    public IDocumentStore Store => _host.Store;

    internal DatabaseHost Host => _host;

    /// <summary>Whether the database is down, unreachable or overloaded, as opposed to refusing one statement.</summary>
    public static bool IsUnavailable(Exception? fault) => fault switch
    {
        null => false,
        PostgresException { SqlState: var state } => state[..2] is "08" or "53" or "57" or "58" || state == "25006",
        NpgsqlException or SocketException or TimeoutException => true,
        _ => IsUnavailable(fault.InnerException),
    };

    /// <summary>What to tell a client whose request met such a fault.</summary>
    public static Refusal RefusalFor(Exception? fault) => HasState(fault, PostgresErrorCodes.DiskFull) ? DiskFull : Unreachable;

    public NpgsqlCommand Command(string sql, params ReadOnlySpan<object?> parameters) =>
        Connections.CreateCommand(sql).With(parameters);

    /// <summary>Stops waiting for work at a failover. Use it where others queue behind that work.</summary>
    /// <remarks>A statement on a silent host cannot be cancelled, and takes most of a minute to time out.</remarks>
    /// <exception cref="NpgsqlException">The host was left. The work may yet be done there.</exception>
    public async Task<T> UntilFailoverAsync<T>(Func<Task<T>> work)
    {
        var hostLeft = _hostLeft.Token;
        try
        {
            return await work().WaitAsync(hostLeft);
        }
        catch (OperationCanceledException stopped) when (stopped.CancellationToken == hostLeft)
        {
            throw new NpgsqlException("Another host has become the primary.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in _hosts)
        {
            await host.DisposeAsync();
        }

        _hostLeft.Dispose();
    }

    /// <summary>Whether a statement gave up waiting for another session's lock.</summary>
    internal static bool IsLockedOut(Exception fault) => HasState(fault, PostgresErrorCodes.LockNotAvailable);

    /// <inheritdoc cref="DatabaseHost.DropConnections"/>
    internal void DropConnections() => _host.DropConnections();

    /// <summary>Call it only when the present host does not answer as the primary. One thread may call it at a time.</summary>
    /// <returns>Whether another host does, and is now in use.</returns>
    internal bool MoveToAnotherPrimary()
    {
        if (_hosts.Find(host => host != _host && host.AnswersAsPrimary()) is not { } primary)
        {
            return false;
        }

        var left = _hostLeft;
        DropConnections();
        _host = primary;
        _hostLeft = new();
        left.Cancel();
        return true;
    }

    private static bool HasState(Exception? fault, string state) => fault switch
    {
        null => false,
        PostgresException refused => refused.SqlState == state,
        _ => HasState(fault.InnerException, state),
    };
}
