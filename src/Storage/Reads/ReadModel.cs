using System.Globalization;
using System.Text.Json;
using Marten;
using Npgsql;

namespace Sequential.Storage;

/// <summary>Every study's present standing and every signal, so that lists need no grain and no replay.</summary>
public sealed class ReadModel(Database database, DatabaseWatch watch)
{
    public const int LargestPage = 1_000;

    private const long SignalOrderLock = 0x5345_5155_454E_02;

    private long _durableThrough;

    /// <summary>Adds the studies' rows to a transaction. A row never gives way to one of an earlier version.</summary>
    internal static void WriteStudies(IDocumentSession session, IReadOnlyList<ListedRows> listed)
    {
        var studies = listed.Select(rows => rows.Study!).ToList();
        session.QueueSqlCommand(
            """
            insert into sequential.studies (key, version, status, search, updated_at, study)
            select key, version, status, search, updated_at::timestamptz, convert_from(study, 'utf8')::jsonb
            from unnest(?, ?, ?, ?, ?, ?) as next (key, version, status, search, updated_at, study)
            on conflict (key) do update
            set (version, status, search, updated_at, study)
                = (excluded.version, excluded.status, excluded.search, excluded.updated_at, excluded.study)
            where excluded.version >= studies.version
            """,
            listed.Select(rows => rows.Key).ToArray(),
            studies.Select(row => row.Version).ToArray(),
            studies.Select(row => row.Status).ToArray(),
            studies.Select(row => row.Search).ToArray(),
            studies.Select(row => UtcTime.Format(row.UpdatedAt)).ToArray(),
            studies.Select(row => JsonSerializer.SerializeToUtf8Bytes(row.Study, StrictJson.Stored)).ToArray());
    }

    /// <summary>Adds the signals' rows to a transaction, oldest first. One that is there already keeps its position.</summary>
    internal static void WriteSignals(IDocumentSession session, IEnumerable<ListedRows> listed)
    {
        foreach (var rows in listed.OrderBy(rows => rows.Signal?.At))
        {
            if (rows.Signal is var (at, signal))
            {
                // The lock is held until the commit, so positions appear in order and a poller never passes one by.
                session.QueueSqlCommand(
                    """
                    insert into sequential.signals (key, at, signal) select ?, ?, ?::jsonb from pg_advisory_xact_lock(?)
                    on conflict (key) do update set (at, signal) = (excluded.at, excluded.signal)
                    """,
                    rows.Key, at, JsonSerializer.Serialize(signal, SequentialJson.Options), SignalOrderLock);
            }
        }
    }

    internal ValueTask<Study?> FindAsync(string key, CancellationToken cancellation) => database
        .Command("select study from sequential.studies where key = $1", key)
        .Rows(row => row.Json<Study>(0), cancellation).FirstOrDefaultAsync(cancellation);

    /// <summary>Studies in name order, after the one whose name is <paramref name="after"/>.</summary>
    public async Task<Page<Study>> StudiesAsync(
        StudyStatus? status, string? search, Name? after, int pageSize, CancellationToken cancellation)
    {
        // The status is one of four fixed words, and as a literal it lets the planner choose its index.
        var studies = await database
            .Command(
                $"""
                select study from sequential.studies
                where key > $1 and strpos(search, $2) > 0 {(status is { } only ? $"and status = '{only.Word()}'" : "")}
                order by key limit $3
                """,
                after?.Key ?? "", Name.Fold(search?.Trim() ?? ""), pageSize + 1)
            .Rows(row => row.Json<Study>(0), cancellation).ToListAsync(cancellation);
        return studies.Count > pageSize ? new(studies[..pageSize], Cursor.Of(studies[pageSize - 1].Name)) : new(studies, null);
    }

    /// <summary>Signals in the order of their commits. The page always has a next, since more may come.</summary>
    /// <remarks>To list a signal is to publish it, so one is given only once it is durable.</remarks>
    public async Task<Page<Signal>> SignalsAsync(long after, DateTimeOffset? asOf, int pageSize, CancellationToken cancellation)
    {
        const string Sql =
            "select position, signal from sequential.signals where position > $1 and at <= $2 order by position limit $3";
        object[] parameters = [after, asOf ?? DateTimeOffset.MaxValue, pageSize];
        var rows = await database.Command(Sql, parameters).Rows(Read, cancellation).ToListAsync(cancellation);
        if (rows is [.., var last] && last.Position > Volatile.Read(ref _durableThrough))
        {
            rows = watch.CanCommit
                ? await database.DurablyAsync(Sql, parameters, Read, cancellation)
                : throw new NpgsqlException("No commit can be made durable, so the newest signals are not known to be.");
            Volatile.Write(ref _durableThrough, Math.Max(_durableThrough, rows.LastOrDefault().Position));
        }

        return new(
            [.. rows.Select(row => row.Signal)],
            (rows.Count > 0 ? rows[^1].Position : after).ToString(CultureInfo.InvariantCulture));

        static (long Position, Signal Signal) Read(NpgsqlDataReader row) => (row.GetInt64(0), row.Json<Signal>(1));
    }
}
