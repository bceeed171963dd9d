using System.Net;

namespace Sequential.Platform.Tests;

public sealed class RequestLimitTests
{
    [Fact]
    public async Task One_caller_past_its_rate_holds_up_no_other()
    {
        await using var node = await StartAsync("RateLimit=2");
        var busy = node.Client(await node.Client(Clients.AdminKey).CreateKeyAsync("busy", "viewer"));
        var answers = await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => busy.AskAsync("caller")));
        Assert.Contains(answers, answer => answer.Status == HttpStatusCode.OK);
        var refused = answers.First(answer => answer.Status != HttpStatusCode.OK);
        refused.Is(HttpStatusCode.TooManyRequests, "2 requests a second");
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Response.Headers.RetryAfter?.Delta);
        Assert.StartsWith("admin-key:", await node.Client(Clients.AdminKey).CallerAsync());
    }

    [Fact]
    public async Task Bad_credentials_are_limited_without_stopping_a_good_key()
    {
        await using var node = await StartAsync();
        var good = node.Client(await node.Client(Clients.AdminKey).CreateKeyAsync("good", "viewer"));
        var bad = node.Client(KeySecret.New());
        for (var attempt = 0; attempt < FailedAttempts.PerMinute; attempt++)
        {
            (await bad.AskAsync("caller")).Is(HttpStatusCode.Unauthorized, "no such key");
        }

        (await bad.AskAsync("caller")).Is(HttpStatusCode.TooManyRequests, "bad credentials");
        Assert.Equal("key:good", await good.CallerAsync());

        // A person may have chosen this one, so a right guess must look like a wrong one.
        (await node.Client(Clients.AdminKey).AskAsync("caller")).Is(HttpStatusCode.TooManyRequests, "bad credentials");
    }

    [Fact]
    public async Task A_route_that_says_nothing_has_a_small_body_and_no_callers()
    {
        await using var node = await StartAsync();
        var admin = node.Client(Clients.AdminKey);
        Assert.Equal(HttpStatusCode.OK, (await admin.PostAsync("drain", new string('x', 1 << 20))).Status);
        (await admin.PostAsync("drain", new string('x', (1 << 20) + 1))).Is(HttpStatusCode.RequestEntityTooLarge, "1048576");
        (await admin.AskAsync("forgotten")).Is(HttpStatusCode.Forbidden, "names no role");
    }

    [Theory]
    [InlineData("", "127.0.0.1 http")]
    [InlineData("192.0.2.0/24", "127.0.0.1 http")]
    [InlineData("192.0.2.0/24, 127.0.0.1", "198.51.100.7 https")]
    public async Task Forwarded_headers_count_only_from_a_listed_proxy(string proxies, string seen)
    {
        await using var node = await StartAsync($"TrustedProxies={proxies}");
        var answer = await node.Client(Clients.AdminKey).With("X-Forwarded-For: 198.51.100.7", "X-Forwarded-Proto: https")
            .AskAsync("caller");
        Assert.Equal(seen, $"{answer["address"]} {answer["scheme"]}");
    }

    private static async Task<AccessNode> StartAsync(params string[] settings) =>
        await AccessNode.StartAsync(await Shared.DatabaseAsync(), [$"AdminKey={Clients.AdminKey}", .. settings]);
}
