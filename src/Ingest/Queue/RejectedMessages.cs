using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Ingest;

/// <summary>Lists, retries and discards what is in the rejected queue. The queue is the only record of it.</summary>
public sealed partial class RejectedMessages(
    Senders senders, TimeProvider clock, ILogger<RejectedMessages> logger, BrokerAddress? address = null)
{
    private const int StudiesAtOnce = 16;

    private readonly ReportIntake _intake = new(senders.SubmitAsync, clock, logger);

    private delegate Task<Outcome<T>> Job<T>(RejectedQueue queue, List<RejectedEntry> oldestFirst)
        where T : class;

    private string ServerUser => address?.User ?? "";

    public Task<Outcome<RejectedPage>> ListAsync(int after, int pageSize, CancellationToken cancellation) => RunAsync(
        new(All: true),
        bodies: null,
        (_, entries) => Task.FromResult<Outcome<RejectedPage>>(new RejectedPage(
            [.. entries.Skip(after).Take(pageSize).Select(entry => entry.View)],
            entries.Count - pageSize > after ? (after + pageSize).ToString(CultureInfo.InvariantCulture) : null,
            entries.Count)),
        cancellation);

    /// <summary>Submits messages again under their senders' identities, each study's in the order of rejection.</summary>
    public async Task<Outcome<Retried>> RetryAsync(RejectedChoice choice, string by, CancellationToken cancellation)
    {
        await using var bodies = SpooledFile.Create();
        return await RunAsync(
            choice, bodies, (queue, entries) => RetryAsync(queue, entries, bodies, by, cancellation), cancellation);
    }

    public Task<Outcome<Discard>> DiscardAsync(RejectedChoice choice, string by, CancellationToken cancellation) =>
        RunAsync<Discard>(choice, bodies: null, async (queue, entries) =>
        {
            foreach (var entry in entries)
            {
                await queue.RemoveAsync(entry.Delivery);
                LogDiscarded(by, entry.View.Id, entry.View.Sender, entry.View.Reason);
            }

            await queue.FlushAsync();
            return new Discard(entries.Count);
        }, cancellation);

    private async Task<Outcome<Retried>> RetryAsync(
        RejectedQueue queue, List<RejectedEntry> entries, FileStream bodies, string by, CancellationToken cancellation)
    {
        var accepted = 0;
        Refusal? outage = null;
        ConcurrentDictionary<ulong, RejectedMessage> staying = [];
        var studies = entries.GroupBy(entry => Lanes.RootOf(Lanes.OfStudy(entry.View.Study)));
        await Parallel.ForEachAsync(studies, new ParallelOptions { MaxDegreeOfParallelism = StudiesAtOnce }, async (study, _) =>
        {
            foreach (var entry in study.TakeWhile(_ => outage is null))
            {
                var message = entry.Restore(bodies);
                var read = message.Read();
                switch (read.IsRefused ? read.Refusal : await _intake.TrySubmitAsync(read.Value, message.Sender, cancellation))
                {
                    case null:
                        await queue.RemoveAsync(entry.Delivery);
                        Interlocked.Increment(ref accepted);
                        break;
                    case { Kind: RefusalKind.Unavailable } unavailable:
                        outage = unavailable;
                        break;
                    case var refusal:
                        var rejection = Rejection.Of(read.Value, refusal, entry.View.RejectedAt ?? clock.GetUtcNow());
                        staying[entry.Delivery] = entry.View with { Reason = rejection.Reason };
                        if (rejection.Reason != entry.View.Reason)
                        {
                            await queue.Link.PublishAsync(
                                Topology.Rejected, rejection.Label(message, ServerUser), message.Body, cancellation);
                            await queue.RemoveAsync(entry.Delivery);
                        }

                        break;
                }
            }
        });
        await queue.FlushAsync();
        LogRetried(by, accepted, staying.Count);
        var items = entries.Select(entry => staying.GetValueOrDefault(entry.Delivery)).OfType<RejectedMessage>();
        return outage is null
            ? new Retried(accepted, staying.Count, [.. items.Take(ReadModel.LargestPage)])
            : Refusal.Unavailable(
                $"The retry stopped after accepting {Wording.Count(accepted, "message")}; the rest stay. {outage}");
    }

    private async Task<Outcome<T>> RunAsync<T>(
        RejectedChoice choice, FileStream? bodies, Job<T> job, CancellationToken cancellation)
        where T : class
    {
        if (address is null)
        {
            return Refusal.NotFound("", "This server has no broker, and so no rejected queue. Start it with --rabbitmq.");
        }

        var ids = choice.Ids?.Select(id => id?.Trim() ?? "").ToHashSet(StringComparer.OrdinalIgnoreCase) ?? [];
        var hasIds = ids.Count > 0;
        if (choice.All == hasIds)
        {
            return Refusal.Invalid("ids", "Either give the messages' ids, or ask for all.");
        }

        try
        {
            await using var queue = new RejectedQueue(await BrokerLink.OpenAsync(address, "rejected queue", cancellation));
            List<RejectedEntry> entries = [];
            await queue.BorrowAsync(
                (delivery, properties, body) =>
                {
                    var (message, rejection) = Rejection.Unlabel(body, properties, ServerUser);
                    var entry = RejectedEntry.Of(delivery, message, rejection, bodies?.Position ?? 0);
                    if (choice.All || ids.Contains(entry.View.Id))
                    {
                        bodies?.Write(body);
                        entries.Add(entry);
                    }
                },
                cancellation);

            // A message with a new reason is at the back of the queue, so the queue's own order is not enough.
            return ids.Except(entries.Select(entry => entry.View.Id), ids.Comparer).FirstOrDefault() is { } unknown
                ? Refusal.NotFound("ids", $"No rejected message has the id {Text.Quote(unknown)}. Nothing was changed.")
                : await job(queue, [.. entries.OrderBy(entry => entry.View.RejectedAt)]);
        }
        catch (Exception fault) when (
            fault is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException
            && !cancellation.IsCancellationRequested)
        {
            return Refusal.Unavailable($"The rejected queue at {address} cannot be read: {Outage.Cause(fault)}");
        }
    }

    [LoggerMessage(LogLevel.Information, "{Caller} retried rejected messages: {Accepted} accepted, {Rejected} rejected again")]
    private partial void LogRetried(string caller, int accepted, int rejected);

    [LoggerMessage(LogLevel.Warning, "{Caller} discarded message {Id} from {Sender}, which was rejected because: {Reason}")]
    private partial void LogDiscarded(string caller, string id, string sender, string reason);
}
