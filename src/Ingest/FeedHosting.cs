using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Sequential.Ingest;

public static class FeedHosting
{
    /// <summary>Call it after adding the silo, so that the feeds start after it and stop before it.</summary>
    public static void AddFeeds(
        this IServiceCollection services, BrokerAddress? broker, Webhook? signals, Webhook? retractions, bool onlyBoundSenders)
    {
        services.AddSingleton<FeedMetrics>().AddSingleton<RejectedMessages>().AddSingleton<SignalCursors>();
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Senders>(provider, onlyBoundSenders));
        services.AddSingleton<ParkedMessages>().AddHostedService<Unparking>();
        if (broker is not null)
        {
            services.AddSingleton(broker).AddHostedService<ReportFeed>();
            services.AddRelay(_ => new BrokerChannel(broker, Notices.Signals));
            services.AddRelay(_ => new BrokerChannel(broker, Notices.Retractions));
        }

        foreach (var (webhook, carries) in new[] { (signals, Notices.Signals), (retractions, Notices.Retractions) })
        {
            if (webhook is not null)
            {
                services.AddRelay(provider => new WebhookChannel(webhook, carries, provider.GetRequiredService<TimeProvider>()));
            }
        }
    }

    // Not AddHostedService, which would keep only the first of the relays.
    private static void AddRelay(this IServiceCollection services, Func<IServiceProvider, ISignalChannel> channel) =>
        services.AddSingleton<IHostedService>(
            provider => ActivatorUtilities.CreateInstance<SignalRelay>(provider, channel(provider)));
}
