using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Ingest;

/// <summary>Publishes to the signals exchange. A signal that reaches no queue has not been delivered.</summary>
internal sealed class BrokerChannel(BrokerAddress address) : ISignalChannel
{
    private BrokerLink? _link;

    public string Name => "rabbitmq";

    public string Receiver => Name;

    public TimeSpan LongestWait => TimeSpan.FromSeconds(3);

    public async Task SendAsync(string id, byte[] json, CancellationToken cancellation)
    {
        if (_link is { Channel.IsClosed: true })
        {
            await DisposeAsync();
        }

        try
        {
            _link ??= await BrokerLink.OpenAsync(address, "signals", cancellation);
            var properties = new BasicProperties { MessageId = id, ContentType = "application/json", Persistent = true };
            await _link.PublishAsync(Topology.Signals, properties, json, cancellation);
        }
        catch (PublishException returned) when (returned.IsReturn)
        {
            throw new IOException($"No queue is bound to the exchange {Topology.Signals}.");
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _link, null)?.DisposeAsync() ?? default;
}
