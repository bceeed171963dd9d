namespace Sequential.Storage;

/// <summary>Lets studies share a transaction, without sharing its failure.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private readonly EventLog _log;
    private readonly BatchQueue<Waiting> _waiting;

    public CommitQueue(EventLog log) => (_log, _waiting) = (log, new(workers: 3, WriteAsync));

    /// <summary>Completes once the commit is durable. After an exception it may or may not be.</summary>
    public async Task AppendAsync(Commit commit)
    {
        var waiting = new Waiting(commit, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await _waiting.AddAsync(waiting);
        await waiting.Done.Task;
    }

    public ValueTask DisposeAsync() => _waiting.DisposeAsync();

    private async Task WriteAsync(List<Waiting> batch)
    {
        // Two commits to one study are rivals. Marten would join them in one session, so each gets its own.
        while (batch.Count > 0)
        {
            await SaveAsync([.. batch.DistinctBy(waiting => waiting.Commit.Key)]);
            batch.RemoveAll(waiting => waiting.Done.Task.IsCompleted);
        }
    }

    private async Task SaveAsync(List<Waiting> batch)
    {
        try
        {
            await _log.AppendAsync(batch.ConvertAll(waiting => waiting.Commit), CancellationToken.None);
            batch.ForEach(waiting => waiting.Done.SetResult());
        }
        catch (Exception fault) when (batch.Count == 1 || Database.IsUnavailable(fault))
        {
            batch.ForEach(waiting => waiting.Done.SetException(fault));
        }
        catch (Exception)
        {
            // One study's conflict rolled back all of them. Halving finds it, and lets the others through.
            await SaveAsync(batch[..(batch.Count / 2)]);
            await SaveAsync(batch[(batch.Count / 2)..]);
        }
    }

    private sealed record Waiting(Commit Commit, TaskCompletionSource Done);
}
