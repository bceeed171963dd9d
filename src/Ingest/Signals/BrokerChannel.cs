using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Ingest;

/// <summary>Publishes to an exchange. A message that reaches no queue has not been delivered.</summary>
internal sealed class BrokerChannel(BrokerAddress address, Notices carries) : ISignalChannel
{
    private BrokerLink? _link;

    public Notices Carries => carries;

    public string Name => $"rabbitmq{carries.Suffix}";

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
            _link ??= await BrokerLink.OpenAsync(address, carries.Name, cancellation);
            var properties = new BasicProperties { MessageId = id, ContentType = "application/json", Persistent = true };
            await _link.PublishAsync(carries.Exchange, properties, json, cancellation);
        }
        catch (PublishException returned) when (returned.IsReturn)
        {
            throw new IOException($"No queue is bound to the exchange {carries.Exchange}.");
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _link, null)?.DisposeAsync() ?? default;
}
