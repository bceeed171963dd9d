using System.Threading.RateLimiting;

namespace Sequential.Ingest;

/// <summary>While somebody is reading from this node, fewer queued messages are stored at once.</summary>
/// <remarks>A backlog would take every core, and a reader waits behind all that is in flight. A message is in no hurry.</remarks>
internal sealed class RightOfWay(TimeProvider clock) : IDisposable
{
    public const int BesideReaders = 48;

    /// <summary>How long after one request another is expected.</summary>
    public static readonly TimeSpan Lull = TimeSpan.FromSeconds(1);

    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = BesideReaders, QueueLimit = int.MaxValue });
    private long _lastRead;

    public void NoteReader() => Volatile.Write(ref _lastRead, clock.GetTimestamp());

    public Task<T> GiveAsync<T>(Func<Task<T>> store) =>
        Volatile.Read(ref _lastRead) is not 0 and var last && clock.GetElapsedTime(last) < Lull ? InTurnAsync(store) : store();

    public void Dispose() => _turns.Dispose();

    private async Task<T> InTurnAsync<T>(Func<Task<T>> store)
    {
        using var turn = await _turns.AcquireAsync();
        return await store();
    }
}
