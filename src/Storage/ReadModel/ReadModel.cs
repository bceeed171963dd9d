using System.Text.Json;
using Marten;

namespace Sequential.Storage;

/// <summary>Writes every study's present standing and its signals, so that lists need no grain and no replay.</summary>
public static class ReadModel
{
    public const int LargestPage = 1_000;

    /// <summary>Held until the commit, so that positions appear in order and a poller never passes one by.</summary>
    private const long OrderLock = 0x5345_5155_454E_02;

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

    /// <summary>
    /// Adds to a transaction what happened to these rows' signals, in order. One that is listed keeps its position.
    /// </summary>
    internal static void WriteSignals(IDocumentSession session, IEnumerable<ListedRows> listed)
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
}
