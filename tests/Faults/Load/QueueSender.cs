using System.Text;
using RabbitMQ.Client;
using Sequential.Ingest;

namespace Sequential.Faults;

/// <summary>Publishes in one order, with confirms, and enters each in the journal. Calls must not overlap.</summary>
internal sealed class QueueSender(Uri broker) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private IConnection? _connection;
    private IChannel? _channel;
    private int _tries;
    private int _doubts;

    public Tally Tally => new(_tries, _doubts);

    public async Task SendAsync(List<Sent> batch, CancellationToken cancellation)
    {
        while (batch.Count > 0)
        {
            await ConnectAsync(cancellation);

            // A channel that counts confirms admits its publishers in the order of their calls.
            var confirmed = await Task.WhenAll(batch.ConvertAll(sent => PublishAsync(sent, cancellation)));
            foreach (var (sent, isConfirmed) in batch.Zip(confirmed))
            {
                sent.Publish(place: ++_tries, isConfirmed);
                _doubts += isConfirmed ? 0 : 1;
            }

            batch = [.. batch.Where((sent, index) => !confirmed[index] && sent.Insists)];
            if (confirmed.Contains(false))
            {
                await DisposeAsync();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _channel = null;
        if (Interlocked.Exchange(ref _connection, null) is { } connection)
        {
            await connection.AbortAsync(TimeSpan.FromSeconds(5));
            await connection.DisposeAsync();
        }
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        while (_channel is null)
        {
            try
            {
                _connection = await Mailbox.ConnectAsync(broker, cancellation);
                _channel = await _connection.CreateChannelAsync(
                    new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), cancellation);
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                await DisposeAsync();
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private async Task<bool> PublishAsync(Sent sent, CancellationToken cancellation)
    {
        try
        {
            var (properties, body) = (new BasicProperties { Persistent = true }, Encoding.UTF8.GetBytes(sent.Body));
            await _channel!.BasicPublishAsync(Topology.Reports, routingKey: "", mandatory: true, properties, body, cancellation)
                .AsTask().WaitAsync(Patience, cancellation);
            return true;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
