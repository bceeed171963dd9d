using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class OpenServerTests(ApiFixture api)
{
    [Theory]
    [InlineData("urls=http://0.0.0.0:80")]
    [InlineData("urls=http://[::]:80")]
    [InlineData("urls=http://*:80")]
    [InlineData("urls=http://+:80")]
    [InlineData("urls=http://192.0.2.1:80")]
    [InlineData("urls=http://localhost.example.org:80")]
    [InlineData("urls=http://127.0.0.1:80; https://server:443")]
    [InlineData("urls=http://unix:/tmp/sequential.sock")]
    [InlineData("HTTP_PORTS=8080")]
    [InlineData("HTTPS_PORTS=8443")]
    [InlineData("Kestrel:Endpoints:Public:Url=http://*:80")]
    public void Any_other_address_than_loopback_is_refused(string setting) =>
        Assert.Contains("sequential keys create", Assert.Throws<StartupException>(
            () => Addresses.RequireLoopback(Settings(setting))).Message);

    [Theory]
    [InlineData("urls=")]
    [InlineData("urls=http://LocalHost:80;http://[::1]:80;https://127.0.0.2:443")]
    [InlineData("urls=http://127.0.0.1:80", "HTTP_PORTS=8080")]
    public void Loopback_addresses_are_allowed(params string[] settings) =>
        Assert.Null(Record.Exception(() => Addresses.RequireLoopback(Settings(settings))));

    [Fact]
    public async Task The_tool_refuses_before_it_listens()
    {
        // With the port taken, a server that tried to listen would fail with another message, and expose nothing.
        var port = FreePort.Next();
        using var taken = new TcpListener(IPAddress.Loopback, port);
        taken.Start();
        var refused = await ToolProcess.RunAsync(
            ["serve", "--postgres", api.Database],
            input: null,
            new Dictionary<string, string> { ["ASPNETCORE_URLS"] = $"http://0.0.0.0:{port}" });
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains($"loopback only, and not on 'http://0.0.0.0:{port}'", refused.Error);
    }

    [Theory]
    [InlineData("AdminKey=too-short-to-be-secret", "at least 32")]
    [InlineData("RateLimit=0", "at least 1")]
    [InlineData("Oidc:Authority=http://issuer.invalid", "https")]
    [InlineData("Oidc:Authority=https://issuer.invalid", "AUDIENCE is required")]
    [InlineData("Oidc:ClientId=web", "AUTHORITY")]
    public void A_bad_setting_stops_the_start(string setting, string message)
    {
        var fault = Assert.Throws<StartupException>(() => AccessSettings.From(Settings($"Sequential:{setting}")));
        Assert.Contains(message, fault.Message);
        Assert.DoesNotContain("too-short", fault.Message);
    }

    [Theory]
    [InlineData("192.0.2.1", false)]
    [InlineData("::ffff:192.0.2.1", false)]
    [InlineData(null, false)]
    [InlineData("::ffff:127.0.0.1", true)]
    [InlineData("::1", true)]
    public void The_peer_must_be_on_loopback(string? peer, bool local)
    {
        var context = new DefaultHttpContext { Request = { Host = new("localhost") } };
        context.Connection.RemoteIpAddress = peer is null ? null : IPAddress.Parse(peer);
        Assert.Equal(local, RequestSource.NotLocal(context) is null);
    }

    [Theory]
    [InlineData("Host: rebound.invalid", "Host header")]
    [InlineData("Host: 127.0.0.1.rebound.invalid", "Host header")]
    [InlineData("Host: 192.0.2.1:5280", "Host header")]
    [InlineData("X-Forwarded-For: 192.0.2.1", "proxy")]
    public async Task A_foreign_request_reaches_only_the_health_checks(string header, string detail)
    {
        var foreign = Clients.Of(api.Server.Url).With(header);
        (await foreign.AskAsync("studies")).Is(HttpStatusCode.Forbidden, detail);
        Assert.Equal(HttpStatusCode.OK, (await foreign.GetAsync("/health/live")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await foreign.GetAsync("/health/ready")).StatusCode);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(true, "Host: localhost:1", "Origin: http://localhost:1")]
    [InlineData(true, "Host: [::1]:1", "Sec-Fetch-Site: same-origin")]
    [InlineData(false, "Origin: https://other.invalid")]
    [InlineData(false, "Origin: null")]
    [InlineData(false, "Host: localhost:1", "Origin: http://localhost:2")]
    [InlineData(false, "Sec-Fetch-Site: cross-site")]
    [InlineData(false, "Sec-Fetch-Site: same-site")]
    public async Task Only_writes_from_another_site_are_refused(bool allowed, params string[] headers)
    {
        var http = Clients.Of(api.Server.Url).With(headers);
        var write = await http.PostAsync("studies/no-such-study/close", """{"reason": "none"}""");
        Assert.Equal(allowed ? HttpStatusCode.NotFound : HttpStatusCode.Forbidden, write.Status);
        Assert.Equal(HttpStatusCode.OK, (await http.AskAsync("signals")).Status);
    }

    [Theory]
    [InlineData("signals")]
    [InlineData("nothing")]
    public async Task Answers_carry_the_security_headers(string path)
    {
        var headers = (await api.Server.Http.AskAsync(path)).Response.Headers;
        Assert.True(headers.CacheControl?.NoStore);
        Assert.Equal(
            ["nosniff", "DENY"], [.. headers.GetValues("X-Content-Type-Options"), .. headers.GetValues("X-Frame-Options")]);
    }

    private static IConfiguration Settings(params string[] settings) =>
        new ConfigurationBuilder().AddCommandLine(settings).Build();
}
