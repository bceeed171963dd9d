using Marten;
using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>
/// Loads a study for its grain from its checkpoint and the events since. Audits and pages always read the whole log.
/// </summary>
internal sealed class Checkpoints(Database database, EventLog log)
{
    /// <summary>Adds the checkpoints that <paramref name="commits"/> carry to the transaction that appends them.</summary>
    public static void Write(IDocumentSession session, IReadOnlyList<Commit> commits)
    {
        if (commits.Where(commit => commit.Checkpoint is not null).ToList() is [_, ..] due)
        {
            session.QueueSqlCommand(
                """
                insert into sequential.checkpoints (key, version, checkpoint) select * from unnest(?, ?, ?)
                on conflict (key) do update set (version, checkpoint) = (excluded.version, excluded.checkpoint)
                """,
                due.Select(commit => commit.Key).ToArray(),
                due.Select(commit => commit.Head.Version).ToArray(),
                due.Select(commit => commit.Checkpoint).ToArray());
        }
    }

    /// <inheritdoc cref="EventLog.LoadAsync"/>
    public async Task<StudyLog?> LoadAsync(string key, CancellationToken cancellation)
    {
        var rows = database
            .Command(
                $"""
                with saved as (select version as since, checkpoint from sequential.checkpoints where key = $1)
                select {EventLog.Columns}, checkpoint from sequential.mt_events left join saved on version = since
                where stream_id = $1 and version >= coalesce((select since from saved), 0) order by version
                """,
                key)
            .Rows(
                row => (Event: EventLog.ToEvent(row), Checkpoint: row.IsDBNull(4) ? null : row.GetFieldValue<byte[]>(4)),
                cancellation);
        try
        {
            var study = await rows.AggregateAsync(
                (StudyLog?)null, (soFar, row) => Read(soFar, row.Event, row.Checkpoint), cancellation);
            if (study is not null)
            {
                return study;
            }
        }
        catch (UnreadableEventException)
        {
            // The checkpoint may be what is wrong. If the log is, reading all of it says so again.
        }

        return await log.LoadAsync(key, default, cancellation);
    }

    private static StudyLog Read(StudyLog? soFar, RecordedEvent recorded, byte[]? checkpoint) =>
        checkpoint is not null && Checkpoint.Read(checkpoint, Head.Of(recorded)) is { } state
            ? new(state, Head.Of(recorded))
            : StudyLog.Read(soFar, recorded);
}
