using System.Data;
using System.Text.Json;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The logs and the read model at one instant, however long they take to read. It holds up no writer.</summary>
/// <remarks>Rows come as JSON that PostgreSQL puts together, so that a damaged one can still be exported and named.</remarks>
internal sealed class Snapshot(NpgsqlConnection connection) : IAsyncDisposable
{
    public static async Task<Snapshot> TakeAsync(Database database, CancellationToken cancellation)
    {
        var connection = await database.Connections.OpenConnectionAsync(cancellation);
        try
        {
            await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
            return new(connection);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>Every key in the log or the read model, or just one, with its stream's version: null if it has no log.</summary>
    public ValueTask<List<(string Key, long? Version)>> KeysAsync(string? only, CancellationToken cancellation) => Command(
            $"""
            select key, max(version) from (
                select id collate "C" as key, coalesce(version, 0) as version from sequential.mt_streams
                where id <> '{Name.ReservedKey}' and {Only("id", only)}
                union all select key, null from sequential.studies where {Only("key", only)}
                union all select key, null from sequential.signals where {Only("key", only)}
                union all select key, null from sequential.retractions where {Only("key", only)}) as keys
            group by key order by key
            """,
            only)
        .Rows(row => (row.GetString(0), row.GetFieldValue<long?>(1)), cancellation).ToListAsync(cancellation);

    /// <summary>The events of every protocol, or of just one, each in the shape of a <see cref="ProtocolEvent"/>.</summary>
    public IAsyncEnumerable<JsonElement> ProtocolsAsync(string? only, CancellationToken cancellation) =>
        Command($"select event from sequential.protocol_events where {Only("key", only)} order by key, number", only)
            .Rows(ToJson, cancellation);

    /// <summary>A study's events, each in the shape of a <see cref="RecordedEvent"/>.</summary>
    public IAsyncEnumerable<JsonElement> EventsAsync(string key, CancellationToken cancellation) => Command(
            """
            select json_build_object(
                'study', headers -> 'study', 'version', version, 'type', type, 'at', headers -> 'at', 'by', headers -> 'by',
                'submission', headers -> 'submission', 'data', data, 'previousHash', headers -> 'previousHash',
                'hash', headers -> 'hash')
            from sequential.mt_events where stream_id = $1 order by version
            """,
            key)
        .Rows(ToJson, cancellation);

    /// <summary>What the read model holds under a key, in the shape of <see cref="Surveillance.ListedRows"/>.</summary>
    public ValueTask<JsonElement> RowsAsync(string key, CancellationToken cancellation) => Command(
            """
            select json_build_object(
                'key', $1::text,
                'study', (
                    select json_build_object(
                        'version', version, 'status', status, 'search', search, 'updatedAt', updated_at, 'study', study)
                    from sequential.studies where key = $1),
                'signal', (select json_build_object('at', at, 'signal', signal) from sequential.signals where key = $1),
                'retracted', (select json_agg(signal order by signal -> 'version') from sequential.retractions where key = $1))
            """,
            key)
        .Rows(ToJson, cancellation).SingleAsync(cancellation);

    /// <summary>Closing the connection ends the transaction.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static string Only(string column, string? key) => key is null ? "true" : $"{column} = $1";

    private static JsonElement ToJson(NpgsqlDataReader row) => JsonElement.Parse(row.GetFieldValue<byte[]>(0));

    private NpgsqlCommand Command(string sql, string? key)
    {
        var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 600 };
        if (key is not null)
        {
            command.Parameters.AddWithValue(key);
        }

        return command;
    }
}
