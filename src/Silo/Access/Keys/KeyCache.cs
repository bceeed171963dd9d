namespace Sequential.Silo;

/// <summary>This node's copy of the keys. Its lifetime bounds how long a revoked key works.</summary>
internal sealed class KeyCache(KeyStore store, TimeProvider time)
{
    private readonly Lock _lock = new();
    private volatile KeySet? _known;
    private Task<KeySet>? _reading;
    private long _changedAt = long.MinValue;

    /// <summary>Makes a change through this node count at once.</summary>
    public void Expire() => Volatile.Write(ref _changedAt, time.GetTimestamp());

    /// <param name="fresh">Read the database, however young the copy is.</param>
    /// <param name="orLastKnown">If the database is down, give the copy, however old it is.</param>
    public async ValueTask<KeySet> GetAsync(bool fresh, bool orLastKnown)
    {
        var (known, now) = (_known, time.GetTimestamp());
        var age = time.GetElapsedTime(known?.ReadAt ?? now, now);
        if (!fresh && known?.ReadAt > Volatile.Read(ref _changedAt) && age < KeyStore.CacheLifetime)
        {
            // Ahead of need, so that a steady feed never waits. If this fails, a later request meets the fault itself.
            _ = age > KeyStore.CacheLifetime / 2 ? SharedRead() : null;
            return known;
        }

        try
        {
            // A read that is under way may have begun before the change that this caller knows of.
            return await SharedRead() is var read && read.ReadAt >= now ? read : await SharedRead();
        }
        catch (Exception fault) when (orLastKnown && known is not null && Database.IsUnavailable(fault))
        {
            return known;
        }
    }

    private Task<KeySet> SharedRead()
    {
        lock (_lock)
        {
            return _reading is { IsCompleted: false } ? _reading : _reading = Task.Run(ReadAsync);
        }
    }

    private async Task<KeySet> ReadAsync()
    {
        var started = time.GetTimestamp();
        return _known = new(await store.WithHashesAsync(), started);
    }
}
