using System.Data;
using Npgsql;

namespace Sequential.Storage;

/// <summary>A place in the order that <see cref="Turns"/> keeps. Disposing of it lets the next go on.</summary>
public sealed class Turn : IAsyncDisposable
{
    private readonly NpgsqlDataSource _pool;
    private readonly SemaphoreSlim _connections;

    internal Turn(Database database, SemaphoreSlim connections)
    {
        _pool = database.Connections;
        _connections = connections;
        Connection = _pool.CreateConnection();
    }

    internal NpgsqlConnection Connection { get; }

    internal int Number { get; set; }

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (Connection.State == ConnectionState.Open)
            {
                await new NpgsqlCommand($"select pg_advisory_unlock({Turns.Locks}, {Number})", Connection).RunAsync();
            }
        }
        catch (NpgsqlException)
        {
            // The session may still hold the lock, so it must not go back to the pool.
            _pool.Clear();
        }
        finally
        {
            await Connection.DisposeAsync();
            _connections.Release();
        }
    }
}
