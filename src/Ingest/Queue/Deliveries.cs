using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>One channel's messages. Each is stored, rejected or parked before it is acknowledged, in its study's order.</summary>
internal sealed partial class Deliveries(
    ReportIntake intake, Rejections rejections, ParkedMessages parked, bool brokerHonoursPriority, TimeProvider clock,
    ILogger logger) : IDisposable
{
    /// <summary>Enough to share commits. More would keep readers waiting.</summary>
    private const int SettledAtOnce = 256;

    /// <summary>How long a study may hold up the queue before its messages are parked.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly DeliveryOrder _order = new();
    private readonly SemaphoreSlim _room = new(SettledAtOnce);
    private readonly ConcurrentDictionary<ulong, long> _heldSince = [];
    private readonly Outage _outage = new("Storing queued reports", logger, clock);
    private readonly ConcurrentDictionary<string, bool> _parkedLanes = [];

    public int InHand => _heldSince.Count;

    public TimeSpan LongestHeld => _heldSince.Values.Select(since => clock.GetElapsedTime(since)).DefaultIfEmpty().Max();

    /// <inheritdoc cref="DeliveryOrder.Missing"/>
    public ulong? Missing => _order.Missing;

    public async Task HandleAsync(Delivery delivery, CancellationToken closed)
    {
        _heldSince[delivery.Number] = clock.GetTimestamp();
        await _order.TakeTurnAsync(delivery.Number).WaitAsync(closed);
        await _room.WaitAsync(closed);

        // Each turn starts the next on the same thread. This lets other requests in between, however long the backlog.
        await Task.Yield();

        // No sooner: until the first delivery, another server was reading the queue, and may have been parking.
        if (delivery.Number == 1)
        {
            foreach (var waiting in (await UntilItWorksAsync(() => parked.LanesAsync(closed).AsTask(), closed)).Keys)
            {
                _parkedLanes[waiting] = true;
            }
        }

        var message = new ReportMessage(delivery.CopyBody(), delivery.Properties, delivery.Properties.UserId);
        var read = message.Read();
        var lane = Lanes.Of(read.Value);
        var settled = _order.JoinAsync(lane, () => SettleAsync(lane, message, read, closed));
        if (message.IsLarge)
        {
            await settled;
        }

        _order.PassTurn();
        await settled;
        _room.Release();
        _heldSince.TryRemove(delivery.Number, out _);
    }

    public void Dispose() => _room.Dispose();

    private async Task SettleAsync(string lane, ReportMessage message, Outcome<Submission> read, CancellationToken closed)
    {
        var refusal = read.Refusal ?? message.Objection(brokerHonoursPriority);
        if (refusal is null && await TryParkBehindOthersAsync(lane, message, closed))
        {
            return;
        }

        refusal ??= await StoreOrParkAsync(lane, message, read.Value!, closed);
        if (refusal is not null)
        {
            await rejections.RejectAsync(message, read.Value, refusal, closed);
        }
    }

    /// <returns>False if no message that this one must follow is parked.</returns>
    private async Task<bool> TryParkBehindOthersAsync(string lane, ReportMessage message, CancellationToken closed)
    {
        List<string> crossing = _parkedLanes.IsEmpty ? [] : [.. Lanes.Crossing(lane, _parkedLanes.Keys)];
        if (crossing.Count == 0)
        {
            return false;
        }

        if (await UntilItWorksAsync(() => parked.AddAsync(lane, message, behind: crossing, closed), closed))
        {
            _parkedLanes[lane] = true;
            return true;
        }

        crossing.ForEach(drained => _parkedLanes.TryRemove(drained, out _));
        return false;
    }

    /// <returns>Null once the message is durable, in its study or parked, or else why it cannot be accepted.</returns>
    private async Task<Refusal?> StoreOrParkAsync(
        string lane, ReportMessage message, Submission submission, CancellationToken closed)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(closed);
        var storing = intake.SubmitAsync(submission, message.Sender, abandon.Token);
        while (true)
        {
            await ((Task)storing).WaitAsync(Patience, clock, closed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (storing.IsCompleted || closed.IsCancellationRequested)
            {
                return await storing;
            }

            if (await UntilItWorksAsync(parked.IsOpenAsync, closed))
            {
                // The try that is abandoned may yet succeed. The parked message is then a duplicate.
                await abandon.CancelAsync();
                _parkedLanes[lane] = true;
                await UntilItWorksAsync(() => parked.AddAsync(lane, message, behind: null, closed), closed);
                LogParked(Text.Quote(submission.Study ?? submission.Protocol ?? ""));
                return null;
            }
        }
    }

    private async Task<T> UntilItWorksAsync<T>(Func<Task<T>> ask, CancellationToken closed)
    {
        var backoff = new Backoff(longest: TimeSpan.FromSeconds(2));
        while (true)
        {
            try
            {
                var answer = await ask();
                _outage.Worked();
                return answer;
            }
            catch (Exception fault) when (Database.IsUnavailable(fault))
            {
                _outage.Failed(Outage.Cause(fault));
            }

            await Task.Delay(backoff.Next(), clock, closed);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Study {Study} cannot be written just now, so its messages are parked until it can")]
    private partial void LogParked(string study);
}
