using System.Globalization;

namespace Sequential.Ingest;

/// <summary>Posts to the operator's webhook. Only a 2xx answer counts as delivered.</summary>
internal sealed class WebhookChannel(Webhook webhook, TimeProvider clock) : ISignalChannel
{
    // A redirect would send signals to an address that the operator never chose.
    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = !webhook.Url.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    public string Name => "webhook";

    public TimeSpan LongestWait => TimeSpan.FromMinutes(1);

    public async Task SendAsync(string id, byte[] json, CancellationToken cancellation)
    {
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "Sequential" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", webhook.Sign(id, timestamp, json) },
            },
        };
        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (!response.IsSuccessStatusCode)
        {
            throw new IOException($"The receiver answered {(int)response.StatusCode}.");
        }
    }

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return default;
    }
}
