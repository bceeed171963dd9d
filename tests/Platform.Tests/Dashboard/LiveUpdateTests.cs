using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class LiveUpdateTests(DashboardFixture site)
{
    private const string Header = "study,period,observed,expected\n";

    [Fact]
    public async Task An_empty_server_says_what_to_do_and_then_keeps_up_until_it_is_gone()
    {
        await using var server = await Nodes.StartInProcessAsync(await Shared.DatabaseAsync(), []);
        using var api = Clients.Of(server.Urls.Single());
        await using var tab = await site.OpenAsync(server.Urls.Single());
        await tab.Page.Clock.InstallAsync();
        await tab.Page.GotoAsync("/");
        await tab.ShowsAsync("No studies yet", "h1");

        // The page's own examples must work.
        var examples = await tab.Page.Locator(".steps pre").AllTextContentsAsync();
        await api.PostAsync("imports/studies", examples[0], "text/csv");
        await api.PostAsync("imports", examples[1], "text/csv");
        await tab.Page.Clock.FastForwardAsync(10_000);
        await tab.ShowsAsync("1.20", "#table");

        await tab.Field("Search").FillAsync("half typed");
        await tab.Page.Locator("#table tbody a").FocusAsync();
        await api.PostAsync("imports", $"{Header}mmr-fever,2024-W08,9,1", "text/csv");
        await tab.Page.Clock.FastForwardAsync(10_000);
        await tab.ShowsAsync("mmr-fever", "#signals");
        await Assertions.Expect(tab.Page.Locator("#table tbody a")).ToBeFocusedAsync();
        await Assertions.Expect(tab.Field("Search")).ToHaveValueAsync("half typed");

        tab.Expecting("ERR_INTERNET_DISCONNECTED");
        await tab.Page.Context.SetOfflineAsync(true);
        await tab.ReturnAsync();
        await tab.ShowsAsync("cannot be reached", "#connection");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.ReturnAsync();
        await Assertions.Expect(tab.Page.Locator("#connection")).ToBeEmptyAsync();
    }

    [Fact]
    public async Task A_study_updates_around_a_half_written_note_until_the_session_ends()
    {
        await site.LoadAsync("study,limit\nlive,20", $"{Header}live,1,9,1");
        await using var tab = await site.VisitAsync("/study?name=live", "analyst");
        await tab.Field("Note").FillAsync("Half written");
        var unchanged =
            await tab.Page.RunAndWaitForResponseAsync(tab.ReturnAsync, response => response.Request.ResourceType == "fetch");
        Assert.Equal(304, unchanged.Status);

        await site.LoadAsync(null, $"{Header}live,2,3,1");
        await tab.ReturnAsync();
        await tab.ShowsAsync("12 events against 2 expected");
        await Assertions.Expect(tab.Field("Note")).ToHaveValueAsync("Half written");
        await Assertions.Expect(tab.Field("Note")).ToBeFocusedAsync();

        await tab.Page.Context.ClearCookiesAsync();
        await tab.ReturnAsync();
        await tab.ShowsAsync("Your session has ended", "#connection");
    }
}
