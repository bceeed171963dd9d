namespace Sequential.Silo;

internal static class Feeds
{
    /// <exception cref="StartupException">A setting cannot be read. It holds a secret, so it is not repeated.</exception>
    public static void AddFeeds(this IServiceCollection services, ServerSettings settings) => services.AddFeeds(
        BrokerOf(settings),
        WebhookOf("Webhook", settings.WebhookUrl, settings.WebhookSecret),
        WebhookOf("RetractionWebhook", settings.RetractionWebhookUrl, settings.RetractionWebhookSecret, settings.WebhookSecret),
        settings.RequireBoundSenders);

    private static BrokerAddress? BrokerOf(ServerSettings settings)
    {
        if (string.IsNullOrWhiteSpace(settings.RabbitMq))
        {
            return null;
        }

        return BrokerAddress.Parse(settings.RabbitMq) ?? throw new StartupException(
            "--rabbitmq must be a URI such as amqps://user:password@broker/virtual-host, without a query. "
            + "Percent-encode any /, ?, # or @ in its parts.");
    }

    private static Webhook? WebhookOf(string setting, string? url, string? secret, string? fallbackSecret = null)
    {
        if (string.IsNullOrWhiteSpace(url) && string.IsNullOrWhiteSpace(secret))
        {
            return null;
        }

        var webhook = Webhook.Parse(url, string.IsNullOrWhiteSpace(secret) ? fallbackSecret : secret, setting);
        return webhook.IsRefused ? throw new StartupException(webhook.Refusal.ToString()) : webhook.Value;
    }
}
