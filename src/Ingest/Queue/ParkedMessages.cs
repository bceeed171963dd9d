using Npgsql;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>The table in which the messages of a study wait, in order, while it cannot be written.</summary>
internal sealed class ParkedMessages(Database database, DatabaseWatch watch, ReleaseLevel level)
{
    private const long TurnLock = 0x5345_5155_454E_03;

    private const string Labeller = "sequential";

    /// <summary>A rejected copy's labels keep the sender, and its properties can always be encoded.</summary>
    private static readonly Rejection Label = new("It is parked.", null, null, null);

    /// <summary>Parking helps only while other studies can be written, and only if every node would look here first.</summary>
    public async Task<bool> IsOpenAsync() => watch.CanCommit && await level.RequireAsync(ReleaseLevel.Second) is null;

    /// <summary>The number of messages in each lane that has any.</summary>
    public ValueTask<Dictionary<string, long>> LanesAsync(CancellationToken cancellation) => database
        .Command("select study_key, count(*) from sequential.parked_messages group by study_key")
        .Rows(row => (row.GetString(0), row.GetInt64(1)), cancellation).ToDictionaryAsync(cancellationToken: cancellation);

    /// <returns>True once it is durable. False if it was to go only <paramref name="behind"/> lanes that are empty.</returns>
    public async Task<bool> AddAsync(string lane, ReportMessage message, List<string>? behind, CancellationToken cancellation)
    {
        IAmqpWriteable properties = Label.Label(message, Labeller);
        var encoded = new byte[properties.GetRequiredBufferSize()];
        properties.WriteTo(encoded);
        return await database.DurablyAsync(
            """
            insert into sequential.parked_messages (study_key, properties, body) select $1, $2, $3
            where $4::text[] is null or exists (select from sequential.parked_messages where study_key = any($4))
            returning position
            """,
            [lane, encoded, message.Body, behind], _ => true, cancellation) is [_];
    }

    /// <returns>Null if the lane is empty, or if an earlier message waits in one that crosses it.</returns>
    public ValueTask<Parked?> OldestAsync(string lane, CancellationToken cancellation) => database
        .Command(
            """
            select position, properties, body from sequential.parked_messages as oldest
            where position = (select min(position) from sequential.parked_messages where study_key = $1)
                and not exists (
                    select from sequential.parked_messages
                    where position < oldest.position and (study_key = $2 or ($3 and starts_with(study_key, $1))))
            """,
            lane, Lanes.RootOf(lane), Lanes.IsOfProtocol(lane))
        .Rows(Read, cancellation).FirstOrDefaultAsync(cancellation);

    /// <summary>If this is lost, the message is only applied again, as a duplicate.</summary>
    public Task RemoveAsync(Parked parked) =>
        database.Command("delete from sequential.parked_messages where position = $1", parked.Position).RunAsync();

    /// <summary>Runs <paramref name="work"/> unless another node is running its own.</summary>
    public async Task InTurnAsync(Func<Task> work, CancellationToken cancellation)
    {
        // A transaction's lock would hold back vacuum for as long as a study is stuck.
        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var take = new NpgsqlCommand($"select pg_try_advisory_lock({TurnLock})", connection);
        await using var release = new NpgsqlCommand($"select pg_advisory_unlock({TurnLock})", connection);
        if (await take.ExecuteScalarAsync(CancellationToken.None) is true)
        {
            try
            {
                await work();
            }
            finally
            {
                await release.ExecuteNonQueryAsync(CancellationToken.None);
            }
        }
    }

    private static Parked Read(NpgsqlDataReader row)
    {
        var properties = new ReadOnlyBasicProperties(row.GetFieldValue<byte[]>(1));
        return new(row.GetInt64(0), Rejection.Unlabel(row.GetFieldValue<byte[]>(2), properties, Labeller).Message);
    }

    public sealed record Parked(long Position, ReportMessage Message);
}
