namespace Sequential.Silo;

/// <summary>This node's copy of the keys. Its lifetime bounds how long a revoked key works.</summary>
internal sealed class KeyCache(KeyStore store, TimeProvider time)
{
    /// <summary>A scrape may ask three times, and Prometheus gives up on it after ten seconds.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private volatile KeySet? _known;
    private Task<KeySet>? _reading;
    private long _changedAt = long.MinValue;

    /// <summary>Makes a change through this node count at once.</summary>
    public void Expire() => Volatile.Write(ref _changedAt, time.GetTimestamp());

    /// <param name="fresh">Read the database, however young the copy is.</param>
    /// <param name="orLastKnown">If the database is down or slow to answer, give the copy, however old it is.</param>
    public async ValueTask<KeySet> GetAsync(bool fresh, bool orLastKnown)
    {
        var known = _known;
        var now = time.GetTimestamp();
        var age = time.GetElapsedTime(known?.ReadAt ?? now, now);
        if (!fresh && known?.ReadAt > Volatile.Read(ref _changedAt) && age < KeyStore.CacheLifetime)
        {
            if (age > KeyStore.CacheLifetime / 2)
            {
                // Ahead of need, so that a steady feed never waits. If this fails, a later request meets the fault itself.
                _ = SharedRead();
            }

            return known;
        }

        if (!orLastKnown || known is null)
        {
            return await ReadSinceAsync(now);
        }

        try
        {
            return await ReadSinceAsync(now).WaitAsync(Patience, time);
        }
        catch (Exception fault) when (Database.IsUnavailable(fault))
        {
            return known;
        }
    }

    // A read that is under way may have begun before the change that this caller knows of.
    private async Task<KeySet> ReadSinceAsync(long timestamp)
    {
        var read = await SharedRead();
        return read.ReadAt >= timestamp ? read : await SharedRead();
    }

    private Task<KeySet> SharedRead()
    {
        lock (_lock)
        {
            if (_reading is not { IsCompleted: false })
            {
                _reading = Task.Run(ReadAsync);
            }

            return _reading;
        }
    }

    private async Task<KeySet> ReadAsync()
    {
        var started = time.GetTimestamp();
        return _known = new(await store.WithHashesAsync(), started);
    }
}
