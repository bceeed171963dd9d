using System.Globalization;
using System.Net;
using System.Text;

namespace Sequential.Ingest;

/// <summary>Posts to the operator's webhook. Only a 2xx answer counts as delivered.</summary>
internal sealed class WebhookChannel(Webhook webhook, Notices carries, TimeProvider clock) : ISignalChannel
{
    /// <summary>A mistaken Retry-After must not hold signals back for longer.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromDays(1);

    // A redirect would send signals to an address that the operator never chose.
    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = !webhook.Url.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    public Notices Carries => carries;

    public string Name => $"webhook{carries.Suffix}";

    public string Receiver => webhook.Sign("receiver", "0", Encoding.UTF8.GetBytes(webhook.Url.AbsoluteUri));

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
            throw FaultOf(response);
        }
    }

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return default;
    }

    // A date is measured from the receiver's own clock, where it gives that.
    private Exception FaultOf(HttpResponseMessage response)
    {
        var said = $"The receiver answered {(int)response.StatusCode}";
        if (response.StatusCode == HttpStatusCode.Gone)
        {
            return new PauseException($"{said}, so nothing more is sent until the webhook's URL or secret is changed.", null);
        }

        var retry = response.Headers.RetryAfter;
        var asked = retry?.Delta ?? (retry?.Date - (response.Headers.Date ?? clock.GetUtcNow())) ?? TimeSpan.Zero;
        if (asked <= TimeSpan.Zero)
        {
            return new IOException($"{said}.");
        }

        var pause = asked < LongestPause ? asked : LongestPause;
        return new PauseException($"{said}, and is left alone for {Math.Ceiling(pause.TotalSeconds)} s.", pause);
    }
}
