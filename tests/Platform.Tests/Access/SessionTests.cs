using System.Net;

namespace Sequential.Platform.Tests;

/// <summary>Cookies ignore ports, so one client is one browser in front of both nodes.</summary>
public sealed class TwoNodes : IAsyncLifetime
{
    public LocalIssuer Issuer { get; private set; } = null!;

    public string Database { get; private set; } = "";

    internal AccessNode[] Nodes { get; private set; } = [];

    public async Task InitializeAsync()
    {
        (Issuer, Database) = (await LocalIssuer.StartAsync(), await Shared.DatabaseAsync());
        string[] settings =
        [
            $"AdminKey={Clients.AdminKey}", "TrustedProxies=127.0.0.1",
            $"Oidc:Authority={Issuer.Url}", $"Oidc:Audience={LocalIssuer.Audience}", $"Oidc:ClientId={LocalIssuer.ClientId}",
        ];
        Nodes = await Task.WhenAll(AccessNode.StartAsync(Database, settings), AccessNode.StartAsync(Database, settings));
    }

    public async Task DisposeAsync()
    {
        await Task.WhenAll(Nodes.Select(node => node.DisposeAsync().AsTask()));
        await Issuer.DisposeAsync();
    }
}

public sealed class SessionTests(TwoNodes cluster) : IClassFixture<TwoNodes>
{
    private AccessNode One => cluster.Nodes[0];

    private string Other => cluster.Nodes[1].Url;

    private HttpClient Admin => One.Client(Clients.AdminKey);

    [Fact]
    public async Task A_session_works_on_every_node_and_ends_with_its_key()
    {
        var browser = One.Client();
        Assert.Equal("/sign-in?returnUrl=%2Fpage%3Fq%3D1", Location(await browser.GetAsync("/page?q=1")));
        var signedIn = await SubmitAsync(
            browser, $"{Other}/sign-in?returnUrl=/page", "key", await Admin.CreateKeyAsync("ana", "viewer"));
        Assert.Equal("/page", Location(signedIn));
        Assert.EndsWith("; path=/; samesite=lax; httponly", Assert.Single(signedIn.Headers.GetValues("Set-Cookie")));
        Assert.Equal("key:ana", await browser.CallerAsync("/page"));
        Assert.Equal("key:ana", await browser.CallerAsync($"{Other}/page"));
        Assert.Equal("1", await Sql.RunAsync(cluster.Database, "select count(*) from sequential.data_protection_keys"));

        await Admin.PostAsync("keys/ana/revoke", "");
        Assert.Equal("/sign-in?returnUrl=%2Fpage", Location(await browser.GetAsync("/page")));
    }

    [Fact]
    public async Task A_cookie_writes_only_through_a_form_with_its_token()
    {
        var browser = One.Client();
        await SubmitAsync(browser, "/sign-in", "key", Clients.AdminKey);
        Assert.StartsWith("admin-key:", await browser.CallerAsync());
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.PostAsync("caller", "")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.PostAsync("/API/v1/caller", "")).Status);
        Assert.Equal(HttpStatusCode.OK, (await SubmitAsync(browser, $"{Other}/page", "note", "seen")).StatusCode);
        Assert.Equal(
            HttpStatusCode.BadRequest, (await browser.PostAsync("/page", "note=a", "application/x-www-form-urlencoded")).Status);

        Assert.Equal("/sign-in", Location((await browser.PostAsync("/sign-out", "")).Response));
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.AskAsync("caller")).Status);
    }

    [Fact]
    public async Task A_session_ends_when_the_admin_key_is_changed()
    {
        var browser = One.Client();
        await SubmitAsync(browser, "/sign-in", "key", Clients.AdminKey);
        await using var changed = await AccessNode.StartAsync(cluster.Database, $"AdminKey={Clients.AdminKey}-2");
        Assert.Equal(HttpStatusCode.OK, (await browser.GetAsync("/page")).StatusCode);
        Assert.Equal(HttpStatusCode.Redirect, (await browser.GetAsync($"{changed.Url}/page")).StatusCode);
    }

    [Fact]
    public async Task With_a_certificate_no_key_is_kept_or_believed_in_the_clear()
    {
        using var files = new TemporaryFolder();
        var (database, admin) = (await Shared.DatabaseAsync(), $"AdminKey={Clients.AdminKey}");
        var encrypting = $"SessionCertificate={files.NewCertificate("sessions")}";
        await using var clear = await AccessNode.StartAsync(database, admin);
        var before = clear.Client();
        await SubmitAsync(before, "/sign-in", "key", Clients.AdminKey);
        Assert.Contains("<masterKey", await KeysAsync());

        await using var one = await AccessNode.StartAsync(database, admin, encrypting);
        await using var other = await AccessNode.StartAsync(database, admin, encrypting);
        var after = one.Client();
        await SubmitAsync(after, "/sign-in", "key", Clients.AdminKey);

        Assert.Contains("<CipherValue>", await KeysAsync());
        Assert.DoesNotContain("<masterKey", await KeysAsync());
        Assert.Equal(HttpStatusCode.Redirect, (await before.GetAsync($"{one.Url}/page")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await after.GetAsync($"{other.Url}/page")).StatusCode);

        // With another certificate, a node starts all the same, and everyone signs in again.
        await using var rotated =
            await AccessNode.StartAsync(database, admin, $"SessionCertificate={files.NewCertificate("next")}");
        Assert.Equal(HttpStatusCode.Redirect, (await after.GetAsync($"{rotated.Url}/page")).StatusCode);

        Task<string?> KeysAsync() => Sql.RunAsync(database, "select string_agg(xml, '') from sequential.data_protection_keys");
    }

    [Fact]
    public async Task Neither_a_wrong_key_nor_a_token_makes_a_session()
    {
        foreach (var wrong in new[] { KeySecret.New(), cluster.Issuer.Token("""{"roles": "admin"}""") })
        {
            var refused = await SubmitAsync(One.Client(), "/sign-in", "key", wrong);
            Assert.Equal((HttpStatusCode.Unauthorized, false), (refused.StatusCode, refused.Headers.Contains("Set-Cookie")));
        }
    }

    [Fact]
    public async Task Cookies_are_secure_under_https()
    {
        var browser = One.Client();
        var token = await browser.GetStringAsync("/sign-in");
        var signedIn = await browser.With("X-Forwarded-Proto: https").PostAsync("/sign-in", Form(token, "key", Clients.AdminKey));
        Assert.Contains("; secure", Assert.Single(signedIn.Headers.GetValues("Set-Cookie")));
    }

    [Theory]
    [InlineData("""{"roles": ["viewer"]}""", "/page", "/page")]
    [InlineData("""{"roles": ["viewer"]}""", "https://other.invalid/", "/")]
    [InlineData("{}", "/page", "/sign-in?error=no-role")]
    [InlineData("""{"roles": ["viewer"], "nonce": "replayed"}""", "/page", "/sign-in?error=failed")]
    [InlineData("""{"roles": ["viewer"], "exp": 1000000000}""", "/page", "/sign-in?error=failed")]
    public async Task Signing_in_by_oidc_may_start_on_one_node_and_finish_on_another(string user, string returnUrl, string end)
    {
        cluster.Issuer.User = user;
        var browser = One.Client();
        var provider = Location(await browser.GetAsync($"/sign-in/start?returnUrl={returnUrl}"));
        var callback = Location(await browser.GetAsync(provider));
        Assert.Equal("/sign-in?error=failed", Location(await One.Client().GetAsync(callback)));
        Assert.Equal(end, Location(await browser.GetAsync(callback.Replace(One.Url, Other, StringComparison.Ordinal))));

        var page = await browser.AskAsync("/page");
        Assert.Equal(end.Contains("error") ? null : "oidc:user-1", page.Status == HttpStatusCode.OK ? $"{page["caller"]}" : null);
    }

    [Theory]
    [InlineData("//other.invalid")]
    [InlineData("/\\other.invalid")]
    [InlineData("/\t/other.invalid")]
    [InlineData("~/page")]
    [InlineData("javascript:alert(1)")]
    [InlineData("/é")]
    [InlineData(null)]
    public void A_return_url_is_local(string? url) => Assert.Equal("/", Sessions.LocalUrl(url));

    private static string Location(HttpResponseMessage response) =>
        response.Headers.Location?.OriginalString ?? $"{response.StatusCode}";

    private static FormUrlEncodedContent Form(string token, string field, string value) =>
        new([new("__RequestVerificationToken", token), new(field, value)]);

    /// <summary>The antiforgery token is always the first node's.</summary>
    /// <summary>The sign-in page's token names nobody, and so serves only to sign in.</summary>
    private static async Task<HttpResponseMessage> SubmitAsync(HttpClient browser, string url, string field, string value)
    {
        var token = await browser.GetStringAsync(url.Contains("/sign-in", StringComparison.Ordinal) ? "/sign-in" : "/token");
        return await browser.PostAsync(url, Form(token, field, value));
    }
}
