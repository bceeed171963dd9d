using System.Threading.RateLimiting;

namespace Sequential.Ingest;

/// <summary>Bounds the memory of a node's imports. It takes one large file at a time, and a few small ones beside it.</summary>
public sealed class ImportAdmission : IDisposable
{
    private readonly ConcurrencyLimiter _places = new(new() { PermitLimit = 4, QueueLimit = 100 });
    private readonly SemaphoreSlim _oneLarge = new(1);

    /// <summary>The rest of the heap is for the studies in hand, those in memory, and the other clients.</summary>
    private readonly long _mostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;

    /// <param name="read">Reads the file within an allowance. It runs on a thread of its own.</param>
    /// <param name="import">Checks and stores what was read.</param>
    /// <param name="cancellation">Gives up waiting.</param>
    public async Task<Outcome<TResult>> RunAsync<TRead, TResult>(
        Func<MemoryAllowance, Outcome<TRead>> read, Func<TRead, Task<Outcome<TResult>>> import, CancellationToken cancellation)
        where TRead : class
        where TResult : class
    {
        using var place = await _places.AcquireAsync(1, cancellation);
        if (!place.IsAcquired)
        {
            return Refusal.Unavailable("Too many imports are waiting. Try again shortly.");
        }

        var memory = new MemoryAllowance(_mostBytes, awaitRoom: () => _oneLarge.Wait(cancellation));
        try
        {
            var file = await Task.Factory.StartNew(
                () => read(memory), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return file.IsRefused ? file.Refusal : await import(file.Value);
        }
        catch (OutOfMemoryException)
        {
            // What a workbook or a Parquet file takes to unpack is not known beforehand.
            return MemoryAllowance.Exceeded;
        }
        finally
        {
            if (memory.IsLarge)
            {
                _oneLarge.Release();
            }
        }
    }

    public void Dispose()
    {
        _places.Dispose();
        _oneLarge.Dispose();
    }
}
