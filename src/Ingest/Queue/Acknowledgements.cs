namespace Sequential.Ingest;

/// <summary>Acknowledges one channel's deliveries many at a time, which spares the broker a log entry for each.</summary>
/// <remarks>
/// Deliveries are numbered from 1, and finish in any order. One frame covers all up to a number, so it must stop short of the
/// first that is unfinished. Those that are never sent cost only a redelivery.
/// </remarks>
/// <param name="send">Acknowledges a delivery and, if told to, all before it. It must not throw.</param>
/// <param name="gather">The wait before each round of frames.</param>
internal sealed class Acknowledgements(Func<ulong, bool, Task> send, Func<Task> gather)
{
    /// <summary>After so many rounds behind the same unfinished delivery, the later ones go singly, to make room for more.</summary>
    public const int RoundsOfPatience = 20;

    private readonly Lock _lock = new();
    private readonly HashSet<ulong> _overtaken = [];
    private readonly List<ulong> _unsent = [];
    private ulong _highest;
    private (ulong Delivery, int Rounds) _obstacle;
    private bool _isSending;

    public void Add(ulong finished)
    {
        lock (_lock)
        {
            while (_highest < finished)
            {
                _overtaken.Add(++_highest);
            }

            _overtaken.Remove(finished);
            _unsent.Add(finished);
            if (_isSending)
            {
                return;
            }

            _isSending = true;
        }

        _ = SendAsync();
    }

    private async Task SendAsync()
    {
        do
        {
            await gather();
            foreach (var (delivery, withEarlier) in TakeFrames())
            {
                await send(delivery, withEarlier);
            }
        }
        while (GoesOn());
    }

    private bool GoesOn()
    {
        lock (_lock)
        {
            return _isSending = _unsent.Count > 0;
        }
    }

    private List<(ulong Delivery, bool WithEarlier)> TakeFrames()
    {
        lock (_lock)
        {
            var unfinished = _overtaken.Count > 0 ? _overtaken.Min() : _highest + 1;
            _obstacle = (unfinished, unfinished == _obstacle.Delivery ? _obstacle.Rounds + 1 : 0);

            // The broker closes the channel if a frame names a delivery that it has heard of before.
            var last = _unsent.Where(delivery => delivery < unfinished).DefaultIfEmpty().Max();
            List<(ulong, bool)> frames = last > 0 ? [(last, true)] : [];
            _unsent.RemoveAll(delivery => delivery <= last);
            if (_obstacle.Rounds >= RoundsOfPatience)
            {
                frames.AddRange(_unsent.Select(delivery => (delivery, false)));
                _unsent.Clear();
            }

            return frames;
        }
    }
}
