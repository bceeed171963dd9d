using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>What the server declares on the broker. A queue's arguments cannot change once it exists.</summary>
internal static class Topology
{
    /// <summary>An exchange, and the queue behind it.</summary>
    public const string Reports = "sequential.reports";

    /// <summary>An exchange, and the queue behind it.</summary>
    public const string Rejected = "sequential.reports.rejected";

    /// <summary>An exchange. Its queues are the subscribers' own.</summary>
    public const string Signals = "sequential.signals";

    /// <summary>An exchange, like that of the signals.</summary>
    public const string Retractions = "sequential.retractions";

    public static async Task DeclareAsync(IChannel channel, CancellationToken cancellation)
    {
        await DeclareExchangeAsync(Signals);
        await DeclareExchangeAsync(Retractions);
        await DeclareQueueAsync(Rejected, []);
        await DeclareQueueAsync(Reports, new()
        {
            // One server reads at a time, which is what keeps each study's order.
            ["x-single-active-consumer"] = true,

            // What the broker would drop, such as a message past its sender's expiration, is kept with the rejected.
            ["x-dead-letter-exchange"] = Rejected,
            ["x-dead-letter-strategy"] = "at-least-once",
            ["x-overflow"] = "reject-publish",
        });

        Task DeclareExchangeAsync(string name) =>
            channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);

        async Task DeclareQueueAsync(string name, Dictionary<string, object?> arguments)
        {
            arguments["x-queue-type"] = "quorum";

            // RabbitMQ 4 gives up on a message after 20 deliveries, and RabbitMQ 3 has no value for "never".
            arguments["x-delivery-limit"] = int.MaxValue;
            await channel.QueueDeclareAsync(
                name, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: cancellation);
            await DeclareExchangeAsync(name);
            await channel.QueueBindAsync(name, name, routingKey: "", cancellationToken: cancellation);
        }
    }
}
