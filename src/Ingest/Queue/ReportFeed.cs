using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Keeps a consumer on the reports queue.</summary>
/// <remarks>
/// A server that has lost the queue without knowing it does no harm. It and its successor both apply each study's messages in
/// order, and whichever comes second with one is answered as a duplicate.
/// </remarks>
internal sealed class ReportFeed(
    BrokerAddress address, Senders senders, ParkedMessages parked, FeedMetrics metrics, TimeProvider clock,
    ILogger<ReportFeed> logger) : BackgroundService
{
    /// <summary>
    /// Well within the broker's consumer time-out. From RabbitMQ 4.3 that returns only the oldest messages, which reorders them.
    /// </summary>
    public static readonly TimeSpan LongestHold = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(5);

    private readonly ReportIntake _intake = new(senders.SubmitAsync, clock, logger);
    private readonly Outage _outage = new($"Reading reports from {address}", logger, clock);
    private readonly Backoff _backoff = new(longest: TimeSpan.FromSeconds(3));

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
        var rejections = new Rejections(link, address, metrics, clock, logger);
        using var deliveries = new Deliveries(_intake, rejections, parked, link.HonoursPriority, clock, logger);
        await using var bus = new ReportBus(address, deliveries.HandleAsync);
        await bus.StartAsync(stop);
        try
        {
            return await WatchAsync(bus, link, deliveries, stop);
        }
        finally
        {
            // The channel closes first: stopping may wait for the database, and the broker must have its messages back at once.
            await bus.CloseChannelAsync();
        }
    }

    private async Task<string> WatchAsync(ReportBus bus, BrokerLink link, Deliveries deliveries, CancellationToken stop)
    {
        while (true)
        {
            metrics.Depths(
                reports: await link.Channel.MessageCountAsync(Topology.Reports, stop) + deliveries.InHand,
                rejected: await link.Channel.MessageCountAsync(Topology.Rejected, stop));

            var missing = deliveries.Missing;
            await ((Task)bus.Ended.WaitAsync(Pulse, clock, stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
            if (bus.Ended.IsCompleted)
            {
                return await bus.Ended;
            }

            if (missing is not null && missing == deliveries.Missing)
            {
                return "A delivery never reached the consumer.";
            }

            if (deliveries.LongestHeld > LongestHold)
            {
                return "Messages have waited for so long that they are handed back, to be taken again.";
            }

            _outage.Worked();
            _backoff.Reset();
        }
    }
}
