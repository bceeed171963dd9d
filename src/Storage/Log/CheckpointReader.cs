using Npgsql;

namespace Sequential.Storage;

/// <summary>Loads a study for its grain from its checkpoint and the events since. Audits and pages read the whole log.</summary>
internal sealed class CheckpointReader : IAsyncDisposable
{
    // The limit keeps the planner to index look-ups, however small the tables were when it made its plan.
    private const string LatestCheckpoints = """
        select (select max(version) from sequential.mt_events where stream_id = wanted.key), saved.*
        from unnest($1) with ordinality as wanted (key, place) left join lateral (
            select checkpoint, version, type, coalesce(headers ->> 'at', ''), coalesce(headers ->> 'hash', '')
            from sequential.checkpoints join sequential.mt_events using (version)
            where key = wanted.key and stream_id = wanted.key limit 1) as saved on true
        order by place
        """;

    private readonly Database _database;
    private readonly EventLog _log;
    private readonly BatchQueue<Waiting> _waiting;

    public CheckpointReader(Database database, EventLog log)
    {
        _database = database;
        _log = log;
        _waiting = new(workers: 2, FindAsync);
    }

    /// <inheritdoc cref="EventLog.LoadAsync"/>
    public async Task<StudyLog?> LoadAsync(string key)
    {
        var waiting = new Waiting(key, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await _waiting.AddAsync(waiting);
        if (await waiting.Found.Task is not { LastVersion: { } last } found)
        {
            return null;
        }

        var study = found is { Checkpoint: { } bytes, Head: { } head } ? Checkpoint.Read(bytes, head) : null;
        if (study is not null && study.Head.Version != last)
        {
            study = await _log.TryCatchUpAsync(key, study);
        }

        return study ?? await _log.LoadAsync(key, default, CancellationToken.None);
    }

    public ValueTask DisposeAsync() => _waiting.DisposeAsync();

    // It must not throw: one study's damaged row would fail the rest of the batch.
    private static Found ToFound(NpgsqlDataReader row)
    {
        var lastVersion = row.GetFieldValue<long?>(0);
        if (row.IsDBNull(1) || !EventTypes.ByName.ContainsKey(row.GetString(3)) || UtcTime.Parse(row.GetString(4)) is not { } at)
        {
            return new(lastVersion, Checkpoint: null, Head: null);
        }

        return new(lastVersion, row.GetFieldValue<byte[]>(1), new Head(row.GetInt64(2), at, row.GetString(5)));
    }

    private async Task FindAsync(List<Waiting> batch)
    {
        try
        {
            var keys = batch.ConvertAll(waiting => waiting.Key);
            var found = await _database.UntilFailoverAsync(
                () => _database.Command(LatestCheckpoints, keys).Rows(ToFound).ToListAsync().AsTask());
            foreach (var (waiting, one) in batch.Zip(found))
            {
                waiting.Found.SetResult(one);
            }
        }
        catch (Exception fault)
        {
            batch.ForEach(waiting => waiting.Found.SetException(fault));
        }
    }

    private sealed record Waiting(string Key, TaskCompletionSource<Found> Found);

    /// <param name="LastVersion">Where the study's log ends, if it has one.</param>
    /// <param name="Checkpoint">Its checkpoint, if it has one.</param>
    /// <param name="Head">What the log holds at the checkpoint's version.</param>
    private sealed record Found(long? LastVersion, byte[]? Checkpoint, Head? Head);
}
