using System.Text.Json;
using Marten;

namespace Sequential.Storage;

/// <summary>What a rebuild did.</summary>
/// <param name="Studies">The logs that it read.</param>
/// <param name="Repaired">The studies whose rows were wrong or missing.</param>
/// <param name="Removed">The keys that had rows but no log.</param>
/// <param name="Problems">The studies whose logs cannot be read. Their rows are left as they were.</param>
public sealed record Rebuilt(int Studies, int Repaired, int Removed, IReadOnlyList<Finding> Problems);

/// <summary>Makes the read model what the logs call for, while reports go on arriving.</summary>
/// <remarks>
/// It compares the two in one snapshot, and writes only what differs. A study's row gives way only to one of the same version
/// or later, so a commit since the snapshot wins. A signal's row is mended in place, and so keeps its position.
/// </remarks>
public sealed class Rebuild(Database database)
{
    public async Task<Rebuilt> RunAsync(Action<int, int> progress, CancellationToken cancellation)
    {
        // Checkpoints come back by themselves. A row that claims more events than its log has would give way to nothing.
        await using var lower = database.Command(
            """
            with forgotten as (delete from sequential.checkpoints)
            update sequential.studies set version = 0 where key in (
                select key from sequential.studies join sequential.mt_streams on id = key collate "default"
                where studies.version > mt_streams.version)
            """);
        await lower.ExecuteNonQueryAsync(cancellation);

        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var keys = await snapshot.KeysAsync(null, cancellation);
        List<ListedRows> repaired = [];
        List<Finding> problems = [];
        foreach (var (index, (key, version)) in keys.Index())
        {
            progress(index, keys.Count);
            var stored = await snapshot.RowsAsync(key, cancellation);
            var rows = version is null ? new ListedRows(key) : await ReplayAsync(snapshot, key, version.Value, cancellation);
            if (rows.IsRefused)
            {
                problems.Add(new(key, null, null, rows.Refusal.Problems[0].Message));
            }
            else if (rows.Value.Compare(stored, ofAnyRelease: false) is not null)
            {
                await SaveAsync(session => Mend(session, rows.Value, stored), cancellation);
                repaired.Add(rows.Value with { Study = null });
            }
        }

        // Last, so that those which were missing take their new positions in order of time.
        await SaveAsync(session => ReadModel.WriteSignals(session, repaired), cancellation);
        await database.DurablyAsync(_ => Task.FromResult(0), cancellation);
        var removed = keys.Count(key => key.Version is null);
        return new(keys.Count - removed, repaired.Count - removed, removed, problems);
    }

    private static async Task<Outcome<ListedRows>> ReplayAsync(
        Snapshot snapshot, string key, long version, CancellationToken cancellation)
    {
        StudyLog? log = null;
        try
        {
            await foreach (var stored in snapshot.EventsAsync(key, cancellation))
            {
                log = StudyLog.Read(log, stored.Deserialize<RecordedEvent>(StrictJson.Stored)!);
            }
        }
        catch (Exception fault) when (fault is not OperationCanceledException && !Database.IsUnavailable(fault))
        {
            return Refusal.Invalid("", fault is UnreadableEventException
                ? fault.Message
                : $"Event {(log?.Head.Version ?? 0) + 1} cannot be read: {fault.Message}");
        }

        if (log?.Head.Version != version)
        {
            return Refusal.Invalid("", $"The log does not end at event {version}, as the database's record of it says.");
        }

        var rows = ListedRows.Of(log);
        return rows.Key == key ? rows : Refusal.Invalid("", "The log under this name is that of another study.");
    }

    // An invented row goes only if it is still as it was seen: the study may have been registered, or have signalled, since.
    private static void Mend(IDocumentSession session, ListedRows rows, JsonElement stored)
    {
        if (rows.Study is not null)
        {
            ReadModel.WriteStudies(session, [rows]);
        }
        else
        {
            session.QueueSqlCommand(
                "delete from sequential.studies where key = ? and study = ?::jsonb #> '{study,study}'",
                rows.Key, stored.GetRawText());
        }

        session.QueueSqlCommand(
            """
            delete from sequential.retractions where key = ? and id <> all(?)
                and signal in (select jsonb_array_elements(nullif(?::jsonb -> 'retracted', 'null')))
            """,
            rows.Key, (rows.Retracted ?? []).Select(signal => signal.Id).ToArray(), stored.GetRawText());
        if (rows.Signal is null)
        {
            session.QueueSqlCommand(
                "delete from sequential.signals where key = ? and signal = ?::jsonb #> '{signal,signal}'",
                rows.Key, stored.GetRawText());
        }
    }

    // One study to a transaction, which therefore cannot deadlock with a batch of commits.
    private async Task SaveAsync(Action<IDocumentSession> write, CancellationToken cancellation)
    {
        await using var session = database.Store.LightweightSession();
        write(session);
        await session.SaveChangesAsync(cancellation);
    }
}
