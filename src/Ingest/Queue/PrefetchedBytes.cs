namespace Sequential.Ingest;

/// <summary>Bounds the bytes of the messages that one connection has read and not yet settled.</summary>
/// <remarks>
/// RabbitMQ limits a consumer's prefetch only in messages. So the socket stops reading, and the rest wait with the broker. Those
/// that were read came first, and never wait for a later one.
/// </remarks>
internal sealed class PrefetchedBytes
{
    /// <summary>A message that is larger still is read once it is alone.</summary>
    private const long Most = 32 << 20;

    private readonly Lock _lock = new();
    private long _held;
    private bool _isLifted;
    private (long Bytes, TaskCompletionSource Room)? _next;

    /// <summary>Completes when the next message may be read. A connection asks for one at a time.</summary>
    public Task TakeAsync(long bytes)
    {
        var room = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            _next = (bytes, room);
            AdmitNext();
        }

        return room.Task;
    }

    public void Release(long bytes)
    {
        lock (_lock)
        {
            _held -= bytes;
            AdmitNext();
        }
    }

    /// <summary>Lets everything through from now on.</summary>
    public void Lift()
    {
        lock (_lock)
        {
            _isLifted = true;
            AdmitNext();
        }
    }

    private void AdmitNext()
    {
        if (_next is var (bytes, room) && (_isLifted || _held == 0 || _held + bytes <= Most))
        {
            _held += bytes;
            _next = null;
            room.SetResult();
        }
    }
}
