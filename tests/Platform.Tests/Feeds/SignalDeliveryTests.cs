using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class SignalDeliveryTests
{
    [Fact]
    public async Task The_webhook_is_signed_and_retried_while_the_broker_keeps_its_signal_until_a_queue_is_bound()
    {
        var (key, partner, url) =
            (RandomNumberGenerator.GetBytes(32), await Partner.InNewVirtualHostAsync(), $"http://127.0.0.1:{FreePort.Next()}/");
        using var receiver = new HttpListener { Prefixes = { url } };
        receiver.Start();
        using var folder = new TemporaryFolder();
        using var tls = new TlsProxy(new Uri(partner.Url).Port);
        await File.WriteAllTextAsync(folder.Combine("trusted.pem"), tls.CertificatePem);
        var amqps = new UriBuilder(partner.Url) { Scheme = "amqps", Port = tls.Port }.Uri.AbsoluteUri;
        await using var server = await FeedServer.StartAsync(await Shared.DatabaseAsync(), amqps, environment: new()
        {
            ["SEQUENTIAL_WEBHOOKURL"] = $"{url}signals?token=hunter2",
            ["SEQUENTIAL_WEBHOOKSECRET"] = $"whsec_{Convert.ToBase64String(key)}",
            ["SSL_CERT_FILE"] = folder.Combine("trusted.pem"),
        });
        await partner.ConsumedAsync();
        await partner.PublishAsync("?");
        foreach (var study in new[] { "first", "second" })
        {
            await server.RegisterAsync(study);
            await partner.PublishAsync(Partner.Week(study, 1, observed: 30));
            await server.ReceivedAsync(study, 1);
        }

        List<string> posts = [];
        foreach (var status in new[] { 500, 307, 204, 200 })
        {
            var call = await receiver.GetContextAsync().WaitAsync(Eventually.Patience);
            using var reader = new StreamReader(call.Request.InputStream);
            var (headers, body) = (call.Request.Headers, await reader.ReadToEndAsync());
            var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
            Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}", headers["webhook-signature"]);
            Assert.Contains($"\"id\":\"{headers["webhook-id"]}\"", body);
            Assert.Equal("/signals?token=hunter2", call.Request.RawUrl);
            posts.Add(body);
            (call.Response.StatusCode, call.Response.RedirectLocation) = (status, $"{url}elsewhere");
            call.Response.Close();
        }

        var signals =
            (await server.Http.AskAsync("signals"))["items"].EnumerateArray().Select(signal => signal.GetRawText()).ToList();
        Assert.Equal([signals[0], signals[0], signals[0], signals[1]], posts);

        await Eventually.TrueAsync(() => server.Log.Contains("No queue is bound", StringComparison.Ordinal));
        await MeasuresAsync(server, "sequential_signals_unpublished.*webhook", 0);
        await MeasuresAsync(server, "sequential_signals_unpublished.*rabbitmq", 2);
        await partner.SubscribeAsync("late");
        foreach (var signal in signals)
        {
            Assert.Equal(signal, Encoding.UTF8.GetString(await partner.TakeBodyAsync("late")));
        }

        await MeasuresAsync(server, "sequential_signals_unpublished.*rabbitmq", 0);
        await MeasuresAsync(server, "sequential_queue_rejections_total", 1);
        await MeasuresAsync(server, "sequential_queue_depth.*reports.rejected", 1);
        await MeasuresAsync(server, "sequential_queue_depth.*reports\"", 0);
        Assert.Equal(0, await server.StopAsync());
        Assert.DoesNotMatch("hunter2|   at ", server.Log);
    }

    private static Task<string> MeasuresAsync(ServerProcess server, string series, int value) => Eventually.GetAsync(
        () => server.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative)),
        metrics => Regex.IsMatch(metrics, $@"^{series}\S* {value}\b", RegexOptions.Multiline),
        what: series);
}
