using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>Stores the checkpoints of idle studies. Nothing waits for it, and a lost one costs only time.</summary>
internal sealed partial class CheckpointWriter : IAsyncDisposable
{
    /// <summary>How long a stopping node goes on with those that are left.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _abandoned = new();
    private readonly Database _database;
    private readonly ILogger<CheckpointWriter> _logger;
    private readonly BatchQueue<Waiting> _waiting;

    public CheckpointWriter(Database database, ILogger<CheckpointWriter> logger)
    {
        _database = database;
        _logger = logger;
        _waiting = new(workers: 1, WriteAsync);
    }

    /// <summary>The checkpoint is made in its turn, so that a stopping node need not wait for all of them.</summary>
    public void Keep(string key, StudyLog study) => _waiting.Offer(new(key, study));

    public async ValueTask DisposeAsync()
    {
        _abandoned.CancelAfter(Patience);
        await _waiting.DisposeAsync();
        _abandoned.Dispose();
    }

    private async Task WriteAsync(List<Waiting> batch)
    {
        try
        {
            _abandoned.Token.ThrowIfCancellationRequested();

            // In key order, so that two nodes cannot deadlock.
            var latest = Enumerable.Reverse(batch).DistinctBy(one => one.Key)
                .OrderBy(one => one.Key, StringComparer.Ordinal).ToList();
            await using var write = _database.Command(
                """
                insert into sequential.checkpoints (key, version, checkpoint) select * from unnest($1, $2, $3)
                on conflict (key) do update set (version, checkpoint) = (excluded.version, excluded.checkpoint)
                """,
                latest.ConvertAll(one => one.Key),
                latest.ConvertAll(one => one.Study.Head.Version),
                latest.ConvertAll(one => Checkpoint.Write(one.Study)));
            await write.ExecuteNonQueryAsync(_abandoned.Token);
        }
        catch (Exception fault)
        {
            var expected = fault is OperationCanceledException || Database.IsUnavailable(fault);
            LogLost(expected ? LogLevel.Debug : LogLevel.Warning, fault);
        }
    }

    [LoggerMessage("Some checkpoints were not stored, so their studies will load more slowly")]
    private partial void LogLost(LogLevel level, Exception fault);

    private sealed record Waiting(string Key, StudyLog Study);
}
