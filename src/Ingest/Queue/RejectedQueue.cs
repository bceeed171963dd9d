using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Ingest;

/// <summary>Borrows the whole rejected queue. Whatever is not removed goes back, in order, when the connection closes.</summary>
/// <remarks>AMQP cannot browse, and a quorum queue keeps its order only if all that went back is borrowed again.</remarks>
internal sealed class RejectedQueue(BrokerLink link) : IAsyncDisposable
{
    /// <summary>An exclusive queue is a lock that the broker frees whatever happens to its holder.</summary>
    private const string LockQueue = Topology.Rejected + ".lock";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public BrokerLink Link => link;

    /// <summary>Waits for other readers, and then hands over each message with its delivery number.</summary>
    /// <exception cref="TimeoutException">Another reader kept the queue, or took messages from it meanwhile.</exception>
    public async Task BorrowAsync(Action<ulong, IReadOnlyBasicProperties, byte[]> take, CancellationToken cancellation)
    {
        await WaitForTurnAsync(cancellation);
        while (true)
        {
            var waiting = await link.Channel.MessageCountAsync(Topology.Rejected, cancellation);
            if (waiting > 0)
            {
                await BorrowAsync((ushort)Math.Min(waiting, ushort.MaxValue), take, cancellation);
                if (waiting <= ushort.MaxValue)
                {
                    return;
                }
            }
            else if (await GetAsync(cancellation) is { } missed)
            {
                // A busy queue that is slow to count is reported as empty.
                take(missed.DeliveryTag, missed.BasicProperties, missed.Body.ToArray());
            }
            else
            {
                return;
            }
        }
    }

    public ValueTask RemoveAsync(ulong delivery) => link.Channel.BasicAckAsync(delivery, multiple: false);

    /// <summary>A removal has no answer, and a closing channel forgets those that it has not passed on. A get has one.</summary>
    public Task FlushAsync() => GetAsync(CancellationToken.None);

    public ValueTask DisposeAsync() => link.DisposeAsync();

    private Task<BasicGetResult?> GetAsync(CancellationToken cancellation) =>
        link.Channel.BasicGetAsync(Topology.Rejected, autoAck: false, cancellation);

    private async Task BorrowAsync(
        ushort count, Action<ulong, IReadOnlyBasicProperties, byte[]> take, CancellationToken cancellation)
    {
        int left = count;
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var consumer = new AsyncEventingBasicConsumer(link.Channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            try
            {
                // Each later removal makes room for a newer message, which is left alone.
                if (!done.Task.IsCompleted)
                {
                    take(delivery.DeliveryTag, delivery.BasicProperties, delivery.Body.ToArray());
                    if (Interlocked.Decrement(ref left) == 0)
                    {
                        done.SetResult();
                    }
                }
            }
            catch (Exception fault)
            {
                done.SetException(fault);
            }

            return Task.CompletedTask;
        };
        await link.Channel.BasicQosAsync(0, count, global: false, cancellation);
        await link.Channel.BasicConsumeAsync(Topology.Rejected, autoAck: false, consumer, cancellation);
        for (var before = left; !done.Task.IsCompleted; before = left)
        {
            await done.Task.WaitAsync(Patience, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (left == before && !done.Task.IsCompleted)
            {
                throw new TimeoutException("The broker stopped sending its messages.");
            }
        }

        await done.Task;
    }

    // The last reader's messages are back only once the broker has stopped counting it as a consumer.
    private async Task WaitForTurnAsync(CancellationToken cancellation)
    {
        var backoff = new Backoff(longest: TimeSpan.FromSeconds(0.4));
        var waited = TimeSpan.Zero;
        while (!await TryLockAsync(cancellation) || await link.Channel.ConsumerCountAsync(Topology.Rejected, cancellation) > 0)
        {
            var wait = backoff.Next();
            waited += wait;
            if (waited > Patience)
            {
                throw new TimeoutException("Something else is reading it.");
            }

            await Task.Delay(wait, cancellation);
        }
    }

    private async Task<bool> TryLockAsync(CancellationToken cancellation)
    {
        // A refusal closes the channel that asked.
        await using var asking = await link.Connection.CreateChannelAsync(cancellationToken: cancellation);
        try
        {
            await asking.QueueDeclareAsync(
                LockQueue, durable: false, exclusive: true, autoDelete: false, cancellationToken: cancellation);
            return true;
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == Constants.ResourceLocked)
        {
            return false;
        }
    }
}
