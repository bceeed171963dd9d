using System.Net;
using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

/// <summary>A cluster of two servers with keys, OIDC and a broker, and a browser to visit them.</summary>
public sealed class DashboardFixture : IAsyncLifetime
{
    public const string Collection = "dashboard";

    private Chromium _chromium = null!;

    public string Database { get; private set; } = "";

    public LocalIssuer Issuer { get; private set; } = null!;

    internal Partner Partner { get; private set; } = null!;

    internal Server First { get; private set; } = null!;

    internal Server Second { get; private set; } = null!;

    public string Url => First.Urls.Single();

    public HttpClient Admin => Clients.Of(Url, Clients.AdminKey);

    public async Task InitializeAsync()
    {
        var (chromium, partner) = (Chromium.StartAsync(), Partner.InNewVirtualHostAsync());
        (Issuer, Database, Partner) = (await LocalIssuer.StartAsync(), await Shared.DatabaseAsync(), await partner);
        First = await Nodes.StartInProcessAsync(Database, Guarded());
        Second = await Nodes.StartInProcessAsync(Database, Guarded());
        _chromium = await chromium;
    }

    public async Task DisposeAsync()
    {
        await _chromium.DisposeAsync();
        await Second.DisposeAsync();
        await First.DisposeAsync();
        await Issuer.DisposeAsync();
    }

    /// <summary>A new browser that may visit only this cluster, its issuer and <paramref name="url"/>.</summary>
    internal Task<Tab> OpenAsync(string? url = null, BrowserNewContextOptions? options = null) => Tab.OpenAsync(
        _chromium.Browser, new(options ?? new()) { BaseURL = url ?? Url }, url ?? Url, Second.Urls.Single(), Issuer.Url);

    /// <summary>Asks for a page, is sent to sign in with a new key, and comes back to it.</summary>
    internal async Task<Tab> VisitAsync(object path, string role, string more = "", BrowserNewContextOptions? options = null)
    {
        var tab = await OpenAsync(options: options);
        await tab.Page.GotoAsync($"{path}");
        await tab.SignInAsync(await Admin.CreateKeyAsync($"{role}-{Guid.NewGuid():N}"[..(role.Length + 9)], role, more));
        await tab.ShowsAsync($"key:{role}-", "header");
        return tab;
    }

    /// <summary>Registers a studies file, and imports reports files.</summary>
    internal async Task LoadAsync(string? studies, params string[] reports)
    {
        foreach (var (route, file) in reports.Select(file => ("imports", (string?)file)).Prepend(("imports/studies", studies)))
        {
            if (file is not null && await Admin.PostAsync(route, file, "text/csv") is { Status: not HttpStatusCode.OK } refused)
            {
                Assert.Fail($"{refused.Json}");
            }
        }
    }

    internal async Task<Study> StudyAsync(string name) =>
        (await Admin.AskAsync($"studies/{Uri.EscapeDataString(name)}")).As<Study>();

    private Dictionary<string, string?> Guarded() => new()
    {
        ["AdminKey"] = Clients.AdminKey,
        ["RabbitMq"] = Partner.Url,
        ["Oidc:Authority"] = Issuer.Url,
        ["Oidc:Audience"] = LocalIssuer.Audience,
        ["Oidc:ClientId"] = LocalIssuer.ClientId,
    };
}

[CollectionDefinition(DashboardFixture.Collection)]
public sealed class SharedDashboard : ICollectionFixture<DashboardFixture>;
