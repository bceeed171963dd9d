using System.Globalization;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;

namespace Sequential.Platform.Tests;

public sealed class WebhookPauseTests
{
    [Theory]
    [InlineData(429, "3600", 60)]
    [InlineData(503, "in two hours", 120)]
    [InlineData(503, "2000000", 24 * 60)]
    [InlineData(410, "5", null)]
    public async Task A_receiver_that_asks_to_be_left_alone_is_by_every_node_and_its_signal_is_kept(
        int status, string retryAfter, int? minutes)
    {
        var (connection, url) = (await Shared.DatabaseAsync(), $"http://127.0.0.1:{FreePort.Next()}/");
        await using var database = new Database(connection);
        await using var export = File.OpenRead(AuditFixture.Export);
        await new Restore(database, new(database, TimeProvider.System)).RunAsync(export, (_, _) => { }, default);
        using var receiver = new HttpListener { Prefixes = { url } };
        receiver.Start();

        var refused = SendAsync(url);
        var first = await AnswerAsync(
            status, retryAfter == "in two hours" ? DateTimeOffset.UtcNow.AddHours(2).ToString("R") : retryAfter);
        await Assert.ThrowsAsync<PauseException>(() => refused);

        Assert.False(await SendAsync(url));
        var left = await Sql.RunAsync(connection, """
            select case when isfinite(paused_until) then round(extract(epoch from paused_until - now()) / 600) * 10 end
            from sequential.signal_cursors
            """);
        Assert.Equal(minutes?.ToString(CultureInfo.InvariantCulture) ?? "", left);

        // The time passes, or the operator sets another address.
        await Sql.RunAsync(connection, "update sequential.signal_cursors set paused_until = paused_until - interval '1 day'");
        var again = SendAsync(minutes is null ? $"{url}new" : url);
        Assert.Equal(first, await AnswerAsync(200, null));
        Assert.True(await again);

        async Task<bool> SendAsync(string to)
        {
            var webhook = Webhook.Parse(to, $"whsec_{Convert.ToBase64String(new byte[32])}").Value!;
            await using var channel = new WebhookChannel(webhook, Notices.Signals, TimeProvider.System);
            using var watch = new DatabaseWatch(database, NullLogger<DatabaseWatch>.Instance);
            return await new SignalCursors(database, new(database, watch))
                .AdvanceAsync(channel, signal => channel.SendAsync($"{signal.Id}", [], default), default);
        }

        async Task<string?> AnswerAsync(int code, string? header)
        {
            var call = await receiver.GetContextAsync().WaitAsync(Eventually.Patience);
            call.Response.StatusCode = code;
            call.Response.AddHeader("Retry-After", header ?? "0");
            call.Response.Close();
            return call.Request.Headers["webhook-id"];
        }
    }
}
