using System.Text.Json;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The protocols' logs. They have a table of their own, so that every stream of the event store is a study.</summary>
public sealed class ProtocolLog(Database database, ReleaseLevel level)
{
    private static readonly Refusal Overtaken =
        Refusal.Unavailable("The protocol was changed by someone else meanwhile. Send it again.");

    /// <summary>In name order.</summary>
    public ValueTask<List<string>> KeysAsync(CancellationToken cancellation) => database
        .Command("select key from sequential.protocol_events where number = 1 order by key")
        .Rows(row => row.GetString(0), cancellation).ToListAsync(cancellation);

    /// <returns>The hash of the protocol's last event, or null if it is not registered.</returns>
    public ValueTask<string?> HeadAsync(string key, CancellationToken cancellation) => database
        .Command("select hash from sequential.protocol_events where key = $1 order by number desc limit 1", key)
        .Rows(row => row.GetString(0), cancellation).FirstOrDefaultAsync(cancellation);

    public IAsyncEnumerable<ProtocolEvent> ReadAsync(string key, CancellationToken cancellation) => database
        .Command("select event from sequential.protocol_events where key = $1 order by number", key)
        .Rows(row => ProtocolEvent.Read(JsonElement.Parse(row.GetString(0))), cancellation);

    /// <returns>Null once the event is durable.</returns>
    public async Task<Refusal?> AppendAsync(ProtocolEvent next)
    {
        if (await level.RequireAsync(Release.Third) is { } upgrading)
        {
            return upgrading;
        }

        return await database.DurablyAsync(transaction => TryInsertAsync(transaction, next.ToJson())) ? null : Overtaken;
    }

    /// <summary>Completes once all that has been read would survive a failover.</summary>
    public Task ConfirmAsync() => database.DurablyAsync(_ => Task.FromResult(0));

    internal static async Task<bool> TryInsertAsync(NpgsqlTransaction transaction, JsonElement json)
    {
        var next = ProtocolEvent.Read(json);
        var insert = transaction.Command(
            "insert into sequential.protocol_events (key, number, hash, event) values ($1, $2, $3, $4) on conflict do nothing",
            Name.Parse(next.Protocol).Key, next.Number, next.Hash, json.GetRawText());
        return await insert.RunAsync() == 1;
    }
}
