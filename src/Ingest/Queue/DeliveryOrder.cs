namespace Sequential.Ingest;

/// <summary>Restores the broker's order, within each lane, to one channel's concurrently dispatched deliveries.</summary>
/// <remarks>
/// A channel numbers its deliveries from 1. Each waits for its turn by that number, and in its turn joins a lane. Work that
/// fails takes all later work in its lane with it, so nothing ever overtakes a message that will be delivered again.
/// </remarks>
internal sealed class DeliveryOrder
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ulong, TaskCompletionSource> _early = [];
    private readonly Dictionary<string, Task> _lastInLane = [];
    private ulong _turn = 1;
    private bool _taken;

    /// <summary>The delivery that has not come although later ones have. For more than a moment, that is a fault.</summary>
    public ulong? Missing
    {
        get
        {
            lock (_lock)
            {
                return !_taken && _early.Count > 0 ? _turn : null;
            }
        }
    }

    /// <summary>Completes when every earlier delivery has called <see cref="PassTurn"/>.</summary>
    public Task TakeTurnAsync(ulong delivery)
    {
        lock (_lock)
        {
            if (delivery == _turn)
            {
                _taken = true;
                return Task.CompletedTask;
            }

            var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _early[delivery] = turn;
            return turn.Task;
        }
    }

    public void PassTurn()
    {
        lock (_lock)
        {
            _turn++;
            _taken = _early.Remove(_turn, out var next);
            next?.SetResult();
        }
    }

    /// <summary>Runs <paramref name="work"/> once all earlier work in its lane, or across it, has succeeded.</summary>
    /// <remarks>Call it in turn.</remarks>
    public async Task JoinAsync(string lane, Func<Task> work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task before;
        lock (_lock)
        {
            before = Task.WhenAll(Lanes.Crossing(lane, _lastInLane.Keys).Select(other => _lastInLane[other]));
            _lastInLane[lane] = done.Task;
        }

        try
        {
            await before;
            await work();
        }
        catch
        {
            done.SetCanceled();
            throw;
        }

        lock (_lock)
        {
            if (_lastInLane[lane] == done.Task)
            {
                _lastInLane.Remove(lane);
            }
        }

        done.SetResult();
    }
}
