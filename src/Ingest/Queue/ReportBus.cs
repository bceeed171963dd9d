using MassTransit;
using MassTransit.RabbitMqTransport;
using MassTransit.UsageTracking;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>A message that is acknowledged once its handler returns. <paramref name="CopyBody"/> works only until then.</summary>
internal readonly record struct Delivery(ulong Number, IReadOnlyBasicProperties Properties, Func<byte[]> CopyBody);

/// <summary>Consumes the reports queue for the life of one channel. No other file knows MassTransit.</summary>
/// <remarks>
/// Messages go back in one way only, by closing the channel, which returns them all at once and in order. Declining them
/// singly would shuffle them, and cancelling the consumer would start the next server on later ones while these are still out.
/// </remarks>
internal sealed class ReportBus : IFilter<ChannelContext>, IFilter<ReceiveContext>, IAsyncDisposable
{
    /// <summary>The same on every server: one that took only part of what another returned could reorder it.</summary>
    public const int Prefetch = 1_024;

    private const string Cancelled = "The broker cancelled the consumer.";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly TaskCompletionSource<string> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _closed = new();
    private readonly PrefetchedBytes _prefetched = new();
    private readonly Func<Delivery, CancellationToken, Task> _handle;
    private readonly ServiceProvider _services;
    private IBusControl? _bus;
    private IChannel? _channel;

    /// <param name="address">The broker.</param>
    /// <param name="handle">Runs for many deliveries at once. If it throws, consumption ends.</param>
    public ReportBus(BrokerAddress address, Func<Delivery, CancellationToken, Task> handle)
    {
        _handle = handle;

        // A container of its own keeps MassTransit's health check, logs and reconnection out of the server's.
        var services = new ServiceCollection().AddLogging().AddMassTransit(bus => bus
            .DisableUsageTelemetry()
            .UsingRabbitMq((_, rabbit) => Configure(rabbit, address)));

        // An environment variable can turn telemetry back on, so what would send it goes too.
        _services = services.RemoveAll<IUsageTracker>().BuildServiceProvider();
    }

    public IServiceProvider Services => _services;

    /// <summary>Gives the cause once consumption cannot go on. Disposing of the bus then hands the messages back.</summary>
    public Task<string> Ended => _ended.Task;

    public async Task StartAsync(CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        _bus = _services.GetRequiredService<IBusControl>();
        await _bus.StartAsync(deadline.Token);
    }

    /// <summary>Hands all unacknowledged messages back.</summary>
    public async Task CloseChannelAsync()
    {
        _ended.TrySetResult("The consumer was stopped.");
        using var deadline = new CancellationTokenSource(Patience);
        var closing = _channel?.AbortAsync(deadline.Token) ?? Task.CompletedTask;

        // The broker's answer is behind the messages that were not read. A channel that is closing drops them.
        _prefetched.Lift();
        await closing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _closed.CancelAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await CloseChannelAsync();
        using var deadline = new CancellationTokenSource(Patience);
        await (_bus?.StopAsync(deadline.Token) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _services.DisposeAsync();
    }

    void IProbeSite.Probe(ProbeContext context) => context.CreateFilterScope("sequential");

    async Task IFilter<ChannelContext>.Send(ChannelContext context, IPipe<ChannelContext> next)
    {
        // MassTransit would go on with a new channel, whose deliveries are numbered from 1 again.
        if (Ended.IsCompleted || Interlocked.CompareExchange(ref _channel, context.Channel, null) is not null)
        {
            return;
        }

        context.Channel.ChannelShutdownAsync += (_, reason) =>
        {
            _ended.TrySetResult($"The connection was lost ({reason.ReplyText}).");
            return _closed.CancelAsync();
        };
        try
        {
            await next.Send(context);
        }
        catch (Exception fault)
        {
            _ended.TrySetResult(Outage.Cause(fault));
            throw;
        }

        _ended.TrySetResult(Cancelled);
    }

    // The rest of the pipe is never called: it holds the deserializers, and the _error and _skipped queues.
    async Task IFilter<ReceiveContext>.Send(ReceiveContext context, IPipe<ReceiveContext> next)
    {
        // From RabbitMQ 4.3, a consumer that is cancelled keeps its newer messages while the next starts on later ones.
        using var cancelled = context.CancellationToken.Register(() => _ended.TrySetResult(Cancelled));
        try
        {
            var received = context.GetPayload<RabbitMqBasicConsumeContext>();
            var bytes = context.Body.Length ?? 0;
            await _handle(new(received.DeliveryTag, received.Properties, context.Body.GetBytes), _closed.Token);
            _prefetched.Release(bytes);
        }
        catch (Exception fault)
        {
            // MassTransit declines a message whose handler throws, unless the channel is closed by then.
            _ended.TrySetResult(Outage.Cause(fault));
            await Task.Delay(Timeout.Infinite, _closed.Token);
        }
    }

    private void Configure(IRabbitMqBusFactoryConfigurator rabbit, BrokerAddress address)
    {
        rabbit.Host(address.Host, address.Port, address.VirtualHost, "sequential reports", host =>
            host.OnRefreshConnectionFactory = factory => Task.FromResult(address.Configure(factory, _prefetched)));
        rabbit.ReceiveEndpoint(Topology.Reports, endpoint =>
        {
            endpoint.BindQueue = false;
            endpoint.PrefetchCount = Prefetch;

            // The broker's cancellation waits in line with the deliveries, so one handler must always be free for it.
            endpoint.ConcurrentMessageLimit = Prefetch + 1;
            endpoint.ConfigureChannel(channel => channel.UseFilter(this));
            endpoint.ConfigureReceive(receive => receive.UseFilter(this));
        });
    }
}
