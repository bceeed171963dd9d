using System.Text.Json;
using Marten.Services;
using Npgsql;

namespace Sequential.Storage;

/// <summary>A point in a study's history. The default is now.</summary>
public readonly record struct AsOf(long? Version = null, DateTimeOffset? Time = null);

/// <summary>Where an event stands in a log.</summary>
internal enum Place
{
    Absent,
    Earlier,
    Last,
}

/// <summary>
/// The studies' logs: one Marten stream each, with the rest of a <see cref="RecordedEvent"/> in the event's headers.
/// </summary>
/// <remarks>
/// Events are read as stored JSON, not through Marten's types, so that what is hashed is what the database holds.
/// </remarks>
public sealed class EventLog(Database database)
{
    internal const string Columns = "version, type, data, headers";

    /// <summary>Appends every commit and updates the read model, in one transaction. A stale version fails all of it.</summary>
    /// <remarks>So does waiting for any one lock for longer than <paramref name="lockWait"/>.</remarks>
    internal Task AppendAsync(IReadOnlyList<Commit> commits, TimeSpan lockWait) => database.DurablyAsync(async transaction =>
    {
        await transaction.Command("select set_config('lock_timeout', $1::text, true)", (int)lockWait.TotalMilliseconds)
            .RunAsync();
        await using var session = database.Store.LightweightSession(SessionOptions.ForTransaction(transaction));
        foreach (var commit in commits)
        {
            session.Append(commit.Key, commit.Events, commit.Call);
        }

        // Saved apart: if a later statement of the same save failed, Marten would store a tombstone for each of these events.
        await session.SaveChangesAsync();

        List<ListedRows> rows = [.. commits.Select(commit => commit.Rows)];
        ReadModel.WriteStudies(session, rows);
        ReadModel.WriteSignals(session, rows);
        await session.SaveChangesAsync();
        return rows.Count;
    });

    public IAsyncEnumerable<RecordedEvent> ReadAsync(string key, AsOf asOf, CancellationToken cancellation) =>
        ReadAsync(key, long.MinValue, asOf.Version ?? long.MaxValue, cancellation)
            .TakeWhile(recorded => !(recorded.At > asOf.Time));

    /// <summary>The looks that were in force then.</summary>
    public ValueTask<List<Look>> ReadLooksAsync(string key, AsOf asOf, CancellationToken cancellation) =>
        ReadAsync(key, asOf, cancellation).Select(recorded => recorded.Read())
            .AggregateAsync(new List<Look>(), StudyHistory.LooksAfter, cancellation);

    /// <returns>Null if the study was not registered by then.</returns>
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public ValueTask<StudyLog?> LoadAsync(string key, AsOf asOf, CancellationToken cancellation) =>
        StudyLog.ReadAsync(ReadAsync(key, asOf, cancellation), cancellation);

    /// <summary>Applies the events that came after a checkpoint.</summary>
    /// <returns>Null if they do not fit it, as when one reaches back into the periods that it sums up.</returns>
    internal async ValueTask<StudyLog?> TryCatchUpAsync(string key, StudyLog checkpoint)
    {
        try
        {
            return await ReadAsync(key, checkpoint.Head.Version, long.MaxValue, CancellationToken.None)
                .AggregateAsync(checkpoint, StudyLog.Read);
        }
        catch (UnreadableEventException)
        {
            return null;
        }
    }

    /// <summary>
    /// The events that a call appended, with the state before them and the head after. Null if it appended none.
    /// </summary>
    internal async Task<(StudyState? Before, Change Change, Head Head)?> FindCommitAsync(string key, Guid call)
    {
        var first = await database
            .Command("select version from sequential.mt_events where stream_id = $1 and id = $2", key, call)
            .Rows(row => row.GetInt64(0)).FirstOrDefaultAsync();
        if (first == 0)
        {
            return null;
        }

        var before = await LoadAsync(key, new(Version: first - 1), CancellationToken.None);
        List<RecordedEvent> events = [];
        await foreach (var recorded in ReadAsync(key, first - 1, long.MaxValue, CancellationToken.None))
        {
            if (events is [var opening, ..] && !Follows(recorded, opening))
            {
                break;
            }

            events.Add(recorded);
        }

        return events is [_, ..] && events.Aggregate(before, StudyLog.Read) is var (state, head)
            ? (before?.State, new(state, [.. events.Select(recorded => recorded.Read())]), head)
            : null;
    }

    /// <summary>Whether an event belongs to the commit that another opened. An import's commits share their submission.</summary>
    private static bool Follows(RecordedEvent recorded, RecordedEvent opening) => recorded.Read() switch
    {
        LookTaken or SignalReassessed or ReportsReceived { Continues: true } => true,
        SupplementReceived => recorded.Submission == opening.Submission,
        CycleReleased or ReportsReceived => opening.Read() is CycleReleased && recorded.Submission == opening.Submission,
        ExtractionsAccepted => recorded.Submission == opening.Submission,
        _ => false,
    };

    /// <summary>Says where each head stands in its study's log, once that is durable.</summary>
    internal Task<List<Place>> ConfirmAsync(List<(string Key, Head Head)> heads) => database.DurablyAsync(
        """
        select (select headers ->> 'hash' from sequential.mt_events where stream_id = key and version = head) = hash,
            (select max(version) from sequential.mt_events where stream_id = key) = head
        from unnest($1, $2, $3) with ordinality as wanted (key, head, hash, place) order by place
        """,
        [heads.ConvertAll(one => one.Key), heads.ConvertAll(one => one.Head.Version), heads.ConvertAll(one => one.Head.Hash)],
        ToPlace);

    /// <summary>
    /// Reads a row that starts with <see cref="Columns"/>. A missing header is left empty, for verification to name.
    /// </summary>
    internal static RecordedEvent ToEvent(NpgsqlDataReader row)
    {
        var headers = row.IsDBNull(3) ? new Headers() : row.Json<Headers>(3);
        return new()
        {
            Study = headers.Study,
            Version = row.GetInt64(0),
            Type = row.GetString(1),
            At = headers.At,
            By = headers.By,
            Submission = headers.Submission,
            Data = JsonElement.Parse(row.GetFieldValue<byte[]>(2)),
            PreviousHash = headers.PreviousHash,
            Hash = headers.Hash,
        };
    }

    private static Place ToPlace(NpgsqlDataReader row)
    {
        var hasItsHash = row.GetFieldValue<bool?>(0) == true;
        if (!hasItsHash)
        {
            return Place.Absent;
        }

        var endsTheLog = row.GetBoolean(1);
        return endsTheLog ? Place.Last : Place.Earlier;
    }

    private IAsyncEnumerable<RecordedEvent> ReadAsync(string key, long after, long through, CancellationToken cancellation) =>
        database
            .Command(
                $"""
                select {Columns} from sequential.mt_events
                where stream_id = $1 and version > $2 and version <= $3 order by version
                """,
                key, after, through)
            .Rows(ToEvent, cancellation);

    private sealed record Headers(
        string Study = "", DateTimeOffset At = default, string By = "", string Submission = "", string? PreviousHash = null,
        string Hash = "");
}
