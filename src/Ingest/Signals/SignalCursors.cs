using System.Globalization;

namespace Sequential.Ingest;

/// <summary>How far each channel has come in its list, which is committed with the events.</summary>
internal sealed class SignalCursors(Database database, SignalLists lists)
{
    public ValueTask<long> UnpublishedAsync(ISignalChannel channel, CancellationToken cancellation) => database
        .Command(
            $"""
            select count(*) from ({channel.Carries.Positions}) as listed
            where position > coalesce((select position from sequential.signal_cursors where channel = $1), 0)
            """,
            channel.Name)
        .Rows(row => row.GetInt64(0), cancellation).SingleAsync(cancellation);

    /// <summary>Hands the channel's next message to <paramref name="send"/>, and moves past it if that returns.</summary>
    /// <returns>False if there is none, another server is sending, or the receiver has asked for a pause.</returns>
    public async Task<bool> AdvanceAsync(ISignalChannel channel, Func<Notice, Task> send, CancellationToken cancellation)
    {
        await database.Command(
            """
            insert into sequential.signal_cursors (channel)
            select $1 where not exists (select from sequential.signal_cursors where channel = $1) on conflict do nothing
            """,
            channel.Name).RunAsync(cancellation);

        // The row's lock admits one sender. The time-out takes it from a server that has frozen.
        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await using var claim = transaction.Command(
            """
            select position, set_config('idle_in_transaction_session_timeout', '25s', true) from sequential.signal_cursors
            where channel = $1 and (paused_by = $2 and paused_until > now()) is not true for update skip locked
            """,
            channel.Name, channel.Receiver);
        if (await claim.ExecuteScalarAsync(cancellation) is not long position
            || await channel.Carries.NextAsync(lists, position, cancellation) is not { } notice)
        {
            return false;
        }

        try
        {
            await send(notice);
        }
        catch (PauseException pause)
        {
            await SetAsync(
                "(paused_by, paused_until) = ($2, coalesce(clock_timestamp() + $3::interval, 'infinity'))",
                channel.Receiver, pause.Length);
            throw;
        }

        await SetAsync("position = $2", long.Parse(notice.Position, CultureInfo.InvariantCulture));
        return true;

        async Task SetAsync(string change, params object?[] values)
        {
            var update = $"update sequential.signal_cursors set {change} where channel = $1";
            await transaction.Command(update, [channel.Name, .. values]).RunAsync(CancellationToken.None);
            await transaction.CommitAsync(CancellationToken.None);
        }
    }
}
