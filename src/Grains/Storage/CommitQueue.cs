using System.Diagnostics;
using System.Threading.Channels;

namespace Sequential.Grains;

/// <summary>
/// Lets studies share a transaction: what arrives while one is being written goes into the next. Nothing waits for company.
/// </summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private const int Writers = 2;
    private const int CommitsPerTransaction = 200;

    private readonly Channel<Waiting> _waiting = Channel.CreateBounded<Waiting>(10_000);
    private readonly EventLog _log;
    private readonly PlatformMetrics _metrics;
    private readonly Task _writing;

    public CommitQueue(EventLog log, PlatformMetrics metrics)
    {
        (_log, _metrics) = (log, metrics);

        // The writers serve every request, so they must not inherit the trace of the first.
        using (ExecutionContext.SuppressFlow())
        {
            _writing = Task.WhenAll(Enumerable.Range(0, Writers).Select(_ => Task.Run(WriteAsync)));
        }
    }

    /// <summary>Completes once the commit is durable. After an exception it may or may not be.</summary>
    public async Task AppendAsync(Commit commit)
    {
        var started = Stopwatch.GetTimestamp();
        var waiting = new Waiting(commit, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await _waiting.Writer.WriteAsync(waiting);
        await waiting.Done.Task;
        _metrics.Committed(Stopwatch.GetElapsedTime(started));
    }

    public async ValueTask DisposeAsync()
    {
        _waiting.Writer.TryComplete();
        await _writing;
    }

    private async Task WriteAsync()
    {
        while (await _waiting.Reader.WaitToReadAsync())
        {
            List<Waiting> batch = [];
            while (batch.Count < CommitsPerTransaction && _waiting.Reader.TryRead(out var next))
            {
                batch.Add(next);
            }

            // Two commits to one study are rivals. Marten would join them in one session, so each gets its own.
            while (batch.Count > 0)
            {
                var distinct = batch.DistinctBy(waiting => waiting.Commit.Key).ToList();
                await SaveAsync(distinct);
                batch.RemoveAll(waiting => waiting.Done.Task.IsCompleted);
            }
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
