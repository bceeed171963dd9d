using Npgsql;

namespace Sequential.Storage;

/// <summary>Tells a durable commit from one that is only visible.</summary>
/// <remarks>
/// When a commit's wait for a synchronous standby is cancelled, PostgreSQL warns, and reports success. Everyone then sees the
/// commit, and a failover loses it. So no acknowledgement may rest on a plain read, or on a plain commit.
/// </remarks>
public static class Durability
{
    /// <summary>
    /// It makes even a transaction that only reads wait for the standby. The write-ahead log is copied in order, so once that
    /// wait is over, all that the transaction saw is on the standby too.
    /// </summary>
    internal const string Barrier = "pg_logical_emit_message(true, 'sequential', '')";

    /// <summary>Runs a transaction, and returns only once what it wrote and what it read would survive a failover.</summary>
    /// <exception cref="NpgsqlException">It may or may not have been committed.</exception>
    public static Task<T> DurablyAsync<T>(
        this Database database, Func<NpgsqlTransaction, Task<T>> work, CancellationToken cancellation = default) =>
        database.UntilFailoverAsync(async () =>
        {
            await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
            var check = Watch(connection);
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            await transaction.Command($"select {Barrier}").RunAsync(cancellation);
            var result = await work(transaction);
            await transaction.CommitAsync(cancellation);
            check();
            return result;
        });

    /// <summary>As the other, for one statement.</summary>
    public static Task<List<T>> DurablyAsync<T>(
        this Database database, string sql, object?[] parameters, Func<NpgsqlDataReader, T> map,
        CancellationToken cancellation = default) => database.DurablyAsync(
        transaction => transaction.Command(sql, parameters).Rows(map, cancellation).ToListAsync(cancellation).AsTask(),
        cancellation);

    /// <returns>A check that throws if the connection has since given up waiting for a standby.</returns>
    internal static Action Watch(NpgsqlConnection connection)
    {
        // The warning's text depends on the server's language, and its code is that of any warning.
        var gaveUp = false;
        connection.Notice += (_, said) => gaveUp |= said.Notice.Routine == "SyncRepWaitForLSN";
        return () =>
        {
            if (gaveUp)
            {
                throw new NpgsqlException("The synchronous standby did not confirm a commit.");
            }
        };
    }
}
