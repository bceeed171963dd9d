using System.Globalization;
using System.Text.Json;
using Marten;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The list of signals and the list of retractions, each in the order of its commits.</summary>
/// <remarks>To list either is to publish it, so one is given only once it is durable. A page always has a next.</remarks>
public sealed class SignalLists(Database database, DatabaseWatch watch)
{
    /// <summary>Held until the commit, so that positions appear in order and a poller never passes one by.</summary>
    private const long OrderLock = 0x5345_5155_454E_02;

    private const string Signals = """
        select position, signal, position, 0::bigint from sequential.signals where position > $1 and at <= $2
        union all
        select signal_position, signal, signal_position, position from sequential.retractions
        where signal_position > $1 and at <= $2
        order by 1 limit $3
        """;

    private const string Retractions = """
        select position, signal, signal_position, position from sequential.retractions
        where position > $1 and (signal #>> '{retracted,at}')::timestamptz <= $2 order by 1 limit $3
        """;

    private long _durableSignal, _durableRetraction;

    /// <summary>
    /// Adds to a transaction what happened to these rows' signals, in order. One that is listed keeps its position.
    /// </summary>
    internal static void Write(IDocumentSession session, IEnumerable<ListedRows> listed)
    {
        var happenings =
            from rows in listed
            from signal in (rows.Retracted ?? []).Append(rows.Signal?.Signal).OfType<Signal>()
            from retracted in signal.Retracted is null ? [null] : new[] { null, signal.Retracted }
            orderby retracted?.At ?? signal.At, retracted?.Version ?? signal.Version, retracted is null
            select (rows.Key, Signal: signal with { Retracted = retracted });
        foreach (var (key, signal) in happenings)
        {
            var json = JsonSerializer.Serialize(signal, SequentialJson.Options);
            if (signal.Retracted is null)
            {
                session.QueueSqlCommand(
                    """
                    insert into sequential.signals (key, at, signal) select ?, ?, ?::jsonb from pg_advisory_xact_lock(?)
                    where not exists (select from sequential.retractions where id = ?)
                    on conflict (key) do update set (at, signal) = (excluded.at, excluded.signal)
                    """,
                    key, signal.At, json, OrderLock, signal.Id);
                continue;
            }

            session.QueueSqlCommand(
                """
                with given as (select ?::text as key, ?::uuid as id, ?::timestamptz as at, ?::jsonb as signal
                    from pg_advisory_xact_lock(?)),
                gone as (delete from sequential.signals as old using given
                    where old.key = given.key and old.signal ->> 'id' = given.id::text returning old.position)
                insert into sequential.retractions (signal_position, key, id, at, signal)
                select coalesce((select position from gone), 0), key, id, at, signal from given
                on conflict (id) do update set (key, at, signal) = (excluded.key, excluded.at, excluded.signal)
                """,
                key, signal.Id, signal.At, json, OrderLock);
        }
    }

    /// <summary>As of a time, a signal that was retracted only later still stands.</summary>
    public Task<Page<Signal>> SignalsAsync(long after, DateTimeOffset? asOf, int pageSize, CancellationToken cancellation) =>
        PageAsync(
        Signals, after, asOf, pageSize, signal => signal.Retracted?.At > asOf ? signal with { Retracted = null } : signal,
        cancellation);

    public Task<Page<Retraction>> RetractionsAsync(
        long after, DateTimeOffset? asOf, int pageSize, CancellationToken cancellation) =>
        PageAsync(Retractions, after, asOf, pageSize, signal => StudyLog.RetractionOf(signal, signal.Retracted!), cancellation);

    private async Task<Page<T>> PageAsync<T>(
        string sql, long after, DateTimeOffset? asOf, int pageSize, Func<Signal, T> item, CancellationToken cancellation)
    {
        object[] parameters = [after, asOf ?? DateTimeOffset.MaxValue, pageSize];
        var rows = await database.Command(sql, parameters).Rows(Read, cancellation).ToListAsync(cancellation);
        if (rows.Exists(row => row.AsSignal > Volatile.Read(ref _durableSignal)
            || row.AsRetraction > Volatile.Read(ref _durableRetraction)))
        {
            rows = watch.CanCommit
                ? await database.DurablyAsync(sql, parameters, Read, cancellation)
                : throw new NpgsqlException("No commit can be made durable, so the newest signals are not known to be.");
            Volatile.Write(ref _durableSignal, rows.Select(row => row.AsSignal).Append(_durableSignal).Max());
            Volatile.Write(ref _durableRetraction, rows.Select(row => row.AsRetraction).Append(_durableRetraction).Max());
        }

        return new(
            rows.ConvertAll(row => item(row.Signal)),
            (rows is [.., var last] ? last.Place : after).ToString(CultureInfo.InvariantCulture));

        static (long Place, Signal Signal, long AsSignal, long AsRetraction) Read(NpgsqlDataReader row) =>
            (row.GetInt64(0), row.Json<Signal>(1), row.GetInt64(2), row.GetInt64(3));
    }
}
