namespace Sequential.Cli;

/// <summary>Keeps the process close to the memory that it really needs, for as long as it lives.</summary>
/// <remarks>The collector's settings suit the server: it lets garbage gather, and seldom compacts.</remarks>
internal sealed class Sweeper : IDisposable
{
    private const long Slack = 32 * 1024 * 1024;
    private const long YoungBudget = 16 * 1024 * 1024;

    private readonly Timer _timer;
    private readonly Lock _lock = new();
    private long _live;
    private long _allocated;

    public Sweeper() => _timer = new(_ => Sweep(), null, 0, 20);

    public void Dispose() => _timer.Dispose();

    private void Sweep()
    {
        lock (_lock)
        {
            if (GC.GetTotalAllocatedBytes() is var allocated && allocated > _allocated + YoungBudget)
            {
                GC.Collect(1);
                _allocated = allocated;
            }

            // The share keeps the total cost of collections linear, however large a study is.
            var heap = GC.GetGCMemoryInfo().HeapSizeBytes;
            if (heap > _live + Math.Max(Slack, _live / 8))
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                _live = GC.GetGCMemoryInfo().HeapSizeBytes;
            }
        }
    }
}
