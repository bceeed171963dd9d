using System.Buffers.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Ingest;

/// <summary>A connection to a broker whose topology is in place. It does not recover: after a fault, open another.</summary>
internal sealed class BrokerLink(IConnection connection, IChannel channel) : IAsyncDisposable
{
    public IConnection Connection => connection;

    public IChannel Channel => channel;

    /// <summary>RabbitMQ's quorum queues do so from version 4 on, and that cannot be turned off.</summary>
    public bool HonoursPriority => MajorVersion >= 4;

    public int? MajorVersion =>
        connection.ServerProperties?.TryGetValue("version", out var said) == true && said is byte[] version
        && Utf8Parser.TryParse(version, out int major, out _) ? major : null;

    /// <param name="address">The broker.</param>
    /// <param name="purpose">Names the connection in the broker's own lists.</param>
    /// <param name="cancellation">Abandons the attempt.</param>
    public static async Task<BrokerLink> OpenAsync(BrokerAddress address, string purpose, CancellationToken cancellation)
    {
        var connection = await address.Configure(new()).CreateConnectionAsync($"sequential {purpose}", cancellation);
        try
        {
            var channel = await connection.CreateChannelAsync(
                new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), cancellation);
            await Topology.DeclareAsync(channel, cancellation);
            return new(connection, channel);
        }
        catch
        {
            await CloseAsync(connection);
            throw;
        }
    }

    /// <summary>Completes once a queue has the message safely.</summary>
    /// <exception cref="PublishException">No queue is bound to the exchange, or the broker declined the message.</exception>
    public ValueTask PublishAsync(string exchange, BasicProperties properties, byte[] body, CancellationToken cancellation) =>
        channel.BasicPublishAsync(exchange, routingKey: "", mandatory: true, properties, body, cancellation);

    public ValueTask DisposeAsync() => CloseAsync(connection);

    private static async ValueTask CloseAsync(IConnection connection)
    {
        await connection.AbortAsync(TimeSpan.FromSeconds(5));
        await connection.DisposeAsync();
    }
}
