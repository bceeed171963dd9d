using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using Sequential.Ingest;

namespace Sequential.Faults;

/// <summary>
/// What the cluster has left in the broker: rejected messages, and signals and retractions in a subscriber's queue.
/// </summary>
internal sealed class Mailbox(Uri broker)
{
    private const string Subscriber = "subscriber";

    public HashSet<string> Rejected { get; } = [];

    public List<Signal> Signals { get; } = [];

    public List<Retraction> Retractions { get; } = [];

    public static Task<IConnection> ConnectAsync(Uri broker, CancellationToken cancellation) =>
        new ConnectionFactory { Uri = broker, AutomaticRecoveryEnabled = false }.CreateConnectionAsync(cancellation);

    public Task SubscribeAsync() => WithChannelAsync(async channel =>
    {
        await Topology.DeclareAsync(channel, CancellationToken.None);
        Dictionary<string, object?> quorum = new() { ["x-queue-type"] = "quorum" };
        await channel.QueueDeclareAsync(Subscriber, durable: true, exclusive: false, autoDelete: false, quorum);
        await channel.QueueBindAsync(Subscriber, Topology.Signals, routingKey: "");
        await channel.QueueBindAsync(Subscriber, Topology.Retractions, routingKey: "");
    });

    public Task CollectAsync() => WithChannelAsync(async channel =>
    {
        while (await channel.BasicGetAsync(Topology.Rejected, autoAck: true) is { } message)
        {
            Rejected.Add(Encoding.UTF8.GetString(message.Body.Span));
        }

        while (await channel.BasicGetAsync(Subscriber, autoAck: true) is { } message)
        {
            if (message.Exchange == Topology.Retractions)
            {
                Retractions.Add(JsonSerializer.Deserialize<Retraction>(message.Body.Span, SequentialJson.Options)!);
            }
            else
            {
                Signals.Add(JsonSerializer.Deserialize<Signal>(message.Body.Span, SequentialJson.Options)!);
            }
        }
    });

    /// <summary>Counts once the consumers are gone, since only then does it include what they never acknowledged.</summary>
    public async Task<uint> CountUnreadAsync()
    {
        var unread = 0u;
        await WithChannelAsync(async channel =>
        {
            await Eventually.TrueAsync(async () => await channel.ConsumerCountAsync(Topology.Reports) == 0);
            unread = await channel.MessageCountAsync(Topology.Reports);
        });
        return unread;
    }

    private async Task WithChannelAsync(Func<IChannel, Task> use)
    {
        await using var connection = await ConnectAsync(broker, CancellationToken.None);
        await using var channel = await connection.CreateChannelAsync();
        await use(channel);
    }
}
