using System.Diagnostics;

namespace Sequential.Storage;

/// <summary>Lets studies share a transaction, without sharing its failure or its wait for a lock.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private static readonly TimeSpan SharedLockWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan OwnLockWait = TimeSpan.FromMilliseconds(200);

    /// <summary>A grain's three attempts then end before the time-out of its call.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly EventLog _log;
    private readonly BatchQueue<Waiting> _waiting;
    private readonly BatchQueue<Waiting> _lockedOut;
    private readonly BatchQueue<Unconfirmed> _unconfirmed;

    public CommitQueue(EventLog log)
    {
        _log = log;
        _waiting = new(workers: 3, WriteAsync);
        _lockedOut = new(workers: 2, WriteSinglyAsync);
        _unconfirmed = new(workers: 2, ConfirmAsync);
    }

    /// <summary>Completes once the commit is durable. After an exception it may or may not be.</summary>
    public async Task AppendAsync(Commit commit)
    {
        var waiting = new Waiting(commit, Stopwatch.GetTimestamp(), new(TaskCreationOptions.RunContinuationsAsynchronously));
        await _waiting.AddAsync(waiting);
        await waiting.Done.Task;
    }

    /// <inheritdoc cref="EventLog.ConfirmAsync"/>
    public async Task<Place> ConfirmAsync(string key, Head head)
    {
        var unconfirmed = new Unconfirmed(key, head, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await _unconfirmed.AddAsync(unconfirmed);
        return await unconfirmed.Place.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _waiting.DisposeAsync();
        await _lockedOut.DisposeAsync();
        await _unconfirmed.DisposeAsync();
    }

    private async Task WriteAsync(List<Waiting> batch)
    {
        // Two commits to one study are rivals. Marten would join them in one session, so each gets its own.
        while (batch.DistinctBy(waiting => waiting.Commit.Key).ToList() is [_, ..] distinct)
        {
            batch = [.. batch.Except(distinct)];
            await SaveAsync(distinct, SharedLockWait);
        }
    }

    private async Task WriteSinglyAsync(List<Waiting> batch)
    {
        foreach (var waiting in batch)
        {
            await SaveAsync([waiting], OwnLockWait);
        }
    }

    private async Task SaveAsync(List<Waiting> batch, TimeSpan lockWait)
    {
        try
        {
            await _log.AppendAsync(batch.ConvertAll(waiting => waiting.Commit), lockWait);
            batch.ForEach(waiting => waiting.Done.SetResult());
        }
        catch (Exception fault) when (Database.IsLockedOut(fault))
        {
            // They take turns apart from the rest, so that only the study whose rows are locked goes on waiting.
            foreach (var waiting in batch)
            {
                if (Stopwatch.GetElapsedTime(waiting.Since) > Patience || !_lockedOut.Offer(waiting))
                {
                    waiting.Done.SetException(fault);
                }
            }
        }
        catch (Exception fault) when (batch.Count == 1 || Database.IsUnavailable(fault))
        {
            batch.ForEach(waiting => waiting.Done.SetException(fault));
        }
        catch (Exception)
        {
            // One study's conflict rolled back all of them. Halving finds it, and lets the others through.
            await SaveAsync(batch[..(batch.Count / 2)], lockWait);
            await SaveAsync(batch[(batch.Count / 2)..], lockWait);
        }
    }

    private async Task ConfirmAsync(List<Unconfirmed> batch)
    {
        try
        {
            var places = await _log.ConfirmAsync(batch.ConvertAll(one => (one.Key, one.Head)));
            foreach (var (unconfirmed, place) in batch.Zip(places))
            {
                unconfirmed.Place.SetResult(place);
            }
        }
        catch (Exception fault)
        {
            batch.ForEach(unconfirmed => unconfirmed.Place.SetException(fault));
        }
    }

    private readonly record struct Unconfirmed(string Key, Head Head, TaskCompletionSource<Place> Place);

    private sealed class Waiting(Commit commit, long since, TaskCompletionSource done)
    {
        public Commit Commit => commit;

        public long Since => since;

        public TaskCompletionSource Done => done;
    }
}
