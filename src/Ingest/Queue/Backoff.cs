namespace Sequential.Ingest;

/// <summary>Waits that double from a tenth of a second, up to <paramref name="longest"/>.</summary>
internal sealed class Backoff(TimeSpan longest)
{
    private static readonly TimeSpan First = TimeSpan.FromSeconds(0.1);

    private TimeSpan _next = First;

    public TimeSpan Next()
    {
        var wait = _next;
        _next = wait * 2 < longest ? wait * 2 : longest;
        return wait;
    }

    public void Reset() => _next = First;
}
