using System.Net;
using System.Text;
using System.Text.Json;

namespace Sequential.Platform.Tests;

public sealed class RetractionTests
{
    [Fact]
    [Trait("Pace", "Slow")]
    public async Task Subscribers_hear_of_a_retraction_apart_from_signals_and_a_redelivery_does_not_undo_it()
    {
        var (partner, url) = (await Partner.InNewVirtualHostAsync(), $"http://127.0.0.1:{FreePort.Next()}/");
        using var receiver = new HttpListener { Prefixes = { url } };
        receiver.Start();
        await using var server = await LocalNode.StartAsync(
            await Shared.DatabaseAsync(), $"RabbitMq={partner.Url}", $"RetractionWebhookUrl={url}",
            $"RetractionWebhookSecret=whsec_{Convert.ToBase64String(new byte[32])}");
        await partner.ConsumedAsync();
        await partner.SubscribeAsync("signals");
        await server.RegisterAsync("s");
        await partner.PublishAsync(Partner.Week("s", 1, observed: 30));
        var first = await TakeAsync<Signal>("signals");

        (await server.Http.PostAsync("studies/s/withdrawals", """{"period":1,"reason":"Test data"}""")).As<Corrected>();
        await partner.PublishAsync(Partner.Week("s", 1, observed: 30), Partner.Week("s", 2, observed: 20));

        var second = await TakeAsync<Signal>("signals");
        Assert.Equal(("2", 20L), (second.Period, second.Observed));
        Assert.NotEqual(first.Id, second.Id);

        // It has waited for a queue, and for a receiver that takes it.
        await Eventually.TrueAsync(() => server.Log.Contains("sequential.retractions", StringComparison.Ordinal));
        await partner.SubscribeAsync("retractions", "sequential.retractions");
        var retraction = await TakeAsync<Retraction>("retractions");
        Assert.Equal((first.Id, "Test data", "local"), (retraction.SignalId, retraction.Reason, retraction.By));
        foreach (var status in new[] { 500, 204 })
        {
            var call = await receiver.GetContextAsync().WaitAsync(Eventually.Patience);
            Assert.Equal(
                retraction, await JsonSerializer.DeserializeAsync<Retraction>(call.Request.InputStream, SequentialJson.Options));
            Assert.Equal($"{retraction.Id}", call.Request.Headers["webhook-id"]);
            call.Response.StatusCode = status;
            call.Response.Close();
        }

        Assert.Equal(0u, await partner.DepthAsync("signals"));

        async Task<T> TakeAsync<T>(string queue) =>
            JsonSerializer.Deserialize<T>(Encoding.UTF8.GetString(await partner.TakeBodyAsync(queue)), SequentialJson.Options)!;
    }
}
