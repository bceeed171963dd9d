using System.Globalization;
using Npgsql;

namespace Sequential.Reads;

/// <summary>The list of signals and the list of retractions, each in the order of its commits.</summary>
/// <remarks>To list either is to publish it, so one is given only once it is durable. A page always has a next.</remarks>
public sealed class SignalLists(Database database, DatabaseWatch watch)
{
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
