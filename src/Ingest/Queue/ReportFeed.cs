using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Keeps a consumer on the reports queue. Each message is stored or safely rejected before it is acknowledged.</summary>
/// <remarks>
/// A server that has lost the queue without knowing it does no harm. It and its successor both apply each study's messages in
/// order, and whichever comes second with one is answered as a duplicate.
/// </remarks>
internal sealed partial class ReportFeed(
    BrokerAddress address, StudyCommands commands, FeedMetrics metrics, TimeProvider clock, ILogger<ReportFeed> logger)
    : BackgroundService
{
    /// <summary>A longer message keeps the turn until it is done, so that only one such is ever parsed in memory.</summary>
    private const int LargeBytes = 256 * 1024;

    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(5);

    private readonly ReportIntake _intake = ReportIntake.Through(commands, clock, logger);
    private readonly Outage _outage = new($"Reading reports from {address}", logger, clock);
    private readonly Backoff _backoff = new(longest: TimeSpan.FromSeconds(3));
    private int _inHand;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                _outage.Failed(await ConsumeAsync(stoppingToken));
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }
            catch (Exception fault)
            {
                _outage.Failed(Outage.Cause(fault));
            }

            metrics.Disconnected();
            await Task.Delay(_backoff.Next(), clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <returns>Why it had to stop.</returns>
    private async Task<string> ConsumeAsync(CancellationToken stop)
    {
        // Rejections have their own connection, since a broker short of memory stops reading from those that publish.
        await using var link = await BrokerLink.OpenAsync(address, "rejections", stop);
        var order = new DeliveryOrder();
        await using var bus = new ReportBus(address, (delivery, closed) => HandleAsync(delivery, order, link, closed));
        await bus.StartAsync(stop);
        while (true)
        {
            metrics.Depths(
                reports: await link.Channel.MessageCountAsync(Topology.Reports, stop) + _inHand,
                rejected: await link.Channel.MessageCountAsync(Topology.Rejected, stop));

            var missing = order.Missing;
            await ((Task)bus.Ended.WaitAsync(Pulse, clock, stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
            if (bus.Ended.IsCompleted)
            {
                return await bus.Ended;
            }

            if (missing is not null && missing == order.Missing)
            {
                return "A delivery never reached the consumer.";
            }

            _outage.Worked();
            _backoff.Reset();
        }
    }

    private async Task HandleAsync(Delivery delivery, DeliveryOrder order, BrokerLink link, CancellationToken closed)
    {
        Interlocked.Increment(ref _inHand);
        try
        {
            await order.TakeTurnAsync(delivery.Number).WaitAsync(closed);

            // Each turn starts the next on the same thread. This lets other requests in between, however long the backlog.
            await Task.Yield();
            var message = new ReportMessage(delivery.CopyBody(), delivery.Properties, delivery.Properties.UserId);
            var read = message.Read();
            var settled =
                order.JoinAsync(ReportMessage.LaneOf(read.Value?.Study), () => SettleAsync(message, read, link, closed));
            if (message.Body.Length > LargeBytes)
            {
                await settled;
            }

            order.PassTurn();
            await settled;
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }

    private async Task SettleAsync(ReportMessage message, Outcome<Submission> read, BrokerLink link, CancellationToken closed)
    {
        if ((read.IsRefused ? read.Refusal : await _intake.SubmitAsync(read.Value, message.Sender, closed)) is { } refusal)
        {
            var rejection = Rejection.Of(read.Value, refusal, clock.GetUtcNow());
            await link.PublishAsync(Topology.Rejected, rejection.Label(message, address.User), message.Body, closed);
            metrics.Rejected();
            LogRejected(message.Sender, rejection.Reason);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A message from {Sender} was rejected: {Reason}")]
    private partial void LogRejected(string sender, string reason);
}
