namespace Sequential.Cli;

/// <summary>Keeps the process close to the memory that it really needs, for as long as it lives.</summary>
/// <remarks>Left alone, the collector lets the heap double first. Its settings would change that for the server too.</remarks>
internal sealed class Sweeper : IDisposable
{
    private const long Slack = 32 * 1024 * 1024;

    private readonly Timer _timer;
    private readonly Lock _lock = new();
    private long _live;

    public Sweeper() => _timer = new(_ => Sweep(), null, 0, 20);

    public void Dispose() => _timer.Dispose();

    private void Sweep()
    {
        lock (_lock)
        {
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
