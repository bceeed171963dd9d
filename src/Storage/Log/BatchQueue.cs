using System.Threading.Channels;

namespace Sequential.Storage;

/// <summary>Lets studies share trips to the database. On an idle node, nothing waits for company.</summary>
internal sealed class BatchQueue<T> : IAsyncDisposable
{
    private const int LargestBatch = 200;
    private const int Capacity = 100_000;

    /// <summary>While a trip is under way, more is likely to come. Without this wait, batches under load average 15.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(3);

    private readonly Channel<T> _waiting = Channel.CreateBounded<T>(Capacity);
    private readonly Task _working;
    private int _underWay;

    /// <param name="workers">How many batches can be under way.</param>
    /// <param name="work">It must not throw.</param>
    public BatchQueue(int workers, Func<List<T>, Task> work)
    {
        // The workers serve every request, so they must not inherit the trace of the first.
        using (ExecutionContext.SuppressFlow())
        {
            _working = Task.WhenAll(Enumerable.Range(0, workers).Select(_ => Task.Run(() => WorkAsync(work))));
        }
    }

    public ValueTask AddAsync(T item) => _waiting.Writer.WriteAsync(item);

    /// <summary>Drops the item, and gives false, if the queue is full or closed.</summary>
    public bool Offer(T item) => _waiting.Writer.TryWrite(item);

    /// <summary>Finishes what is waiting.</summary>
    public async ValueTask DisposeAsync()
    {
        _waiting.Writer.TryComplete();
        await _working;
    }

    private async Task WorkAsync(Func<List<T>, Task> work)
    {
        while (await _waiting.Reader.WaitToReadAsync())
        {
            if (Volatile.Read(ref _underWay) > 0 && _waiting.Reader.Count < LargestBatch)
            {
                await Task.Delay(Gathering);
            }

            List<T> batch = [];
            while (batch.Count < LargestBatch && _waiting.Reader.TryRead(out var next))
            {
                batch.Add(next);
            }

            if (batch.Count > 0)
            {
                Interlocked.Increment(ref _underWay);
                await work(batch);
                Interlocked.Decrement(ref _underWay);
            }
        }
    }
}
