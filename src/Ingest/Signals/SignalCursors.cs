using System.Globalization;
using Npgsql;

namespace Sequential.Ingest;

/// <summary>How far each channel has come in the list of signals, which is committed with the events.</summary>
internal sealed class SignalCursors(Database database, ReadModel readModel)
{
    public ValueTask<long> UnpublishedAsync(string channel, CancellationToken cancellation) => database
        .Command(
            """
            select count(*) from sequential.signals
            where position > coalesce((select position from sequential.signal_cursors where channel = $1), 0)
            """,
            channel)
        .Rows(row => row.GetInt64(0), cancellation).SingleAsync(cancellation);

    /// <summary>Hands the channel's next signal to <paramref name="send"/>, and moves past it if that returns.</summary>
    /// <returns>False if there is none, or another server is sending.</returns>
    public async Task<bool> AdvanceAsync(string channel, Func<Signal, Task> send, CancellationToken cancellation)
    {
        await using (var add = database.Command(
            """
            insert into sequential.signal_cursors (channel)
            select $1 where not exists (select from sequential.signal_cursors where channel = $1) on conflict do nothing
            """,
            channel))
        {
            await add.ExecuteNonQueryAsync(cancellation);
        }

        // The row's lock admits one sender. The time-out takes it from a server that has frozen.
        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await using var claim = new NpgsqlCommand(
            """
            select position, set_config('idle_in_transaction_session_timeout', '25s', true)
            from sequential.signal_cursors where channel = $1 for update skip locked
            """,
            connection);
        claim.Parameters.AddWithValue(channel);
        if (await claim.ExecuteScalarAsync(cancellation) is not long position
            || await readModel.SignalsAsync(position, asOf: null, pageSize: 1, cancellation)
                is not { Items: [var signal], Next: { } next })
        {
            return false;
        }

        await send(signal);
        await using var move =
            new NpgsqlCommand("update sequential.signal_cursors set position = $2 where channel = $1", connection);
        move.Parameters.AddWithValue(channel);
        move.Parameters.AddWithValue(long.Parse(next, CultureInfo.InvariantCulture));
        await move.ExecuteNonQueryAsync(CancellationToken.None);
        await transaction.CommitAsync(CancellationToken.None);
        return true;
    }
}
