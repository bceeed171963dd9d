using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class SeasonPageTests(DashboardFixture site)
{
    private const string Header = "outcome,dose,site,period,observed,doses,extracted_at\n";

    [Fact]
    public async Task A_protocol_is_planned_registered_fed_released_amended_and_closed()
    {
        await using var tab = await site.VisitAsync("/season/register", "analyst");
        tab.Expecting("400");
        await PlanAsync(Yaml("browsed").Replace("risk_window", "risk_windw", StringComparison.Ordinal));
        await tab.ShowsAsync("risk_window", "[role=alert] tr:has-text('7')");

        await PlanAsync(Yaml("browsed"));
        await tab.ShowsAsync("false signals among the season's 3 studies");
        Assert.Empty((await site.Admin.AskAsync("studies?q=browsed")).As<Page<Study>>().Items);
        await tab.PressAsync("Confirm the registration");
        await tab.ShowsAsync("Version 1 of the protocol is registered.", "#stored");

        await tab.FollowAsync("Import extractions");
        await tab.CheckFileAsync(
            $"{Header}fever,1,North,2025-W02,1,20000,2025-01-15\nfever,2,North,2025-W02,12,10000,2025-01-15");
        await tab.PressAsync("Confirm the import");
        await tab.FollowAsync("Go to the season");
        await tab.ShowsAsync("Missing", "#sites tr:has-text('South')");
        foreach (var page in new[] { "/", "/study?name=browsed/alpha/fever/historical", "/season?name=browsed" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("The cycle that ends on 2025-01-12 has waited for South since");
        }

        await tab.UnfoldAsync("Release the cycle");
        await tab.Field("I have not chosen").CheckAsync();
        await tab.PressAsync("Release the cycle");
        await tab.ShowsAsync("is released in 3 studies, with 2 new signals.", "#stored");
        await tab.ShowsAsync("Tested without it", "#sites tr:has-text('South')");
        await tab.ShowsAsync("fever after alpha, dose 2", "#signals");
        await tab.Page.Locator("#grid-historical td a").Last.ClickAsync();
        await tab.ShowsAsync("browsed/alpha/dose-2/fever/historical", "h1");

        await tab.FollowAsync("Its season");
        await tab.FollowAsync("Amend this protocol, or register another");
        var amended = Yaml("browsed").Replace("South]", "South, West]", StringComparison.Ordinal);
        await PlanAsync(amended);
        await tab.MarksAsync("Why it is amended", "give a reason");
        await tab.Field("Why it is amended").FillAsync("West has joined");
        await PlanAsync(amended);
        await tab.PressAsync("Confirm the registration");
        await tab.ShowsAsync("West has joined", "#protocol");

        await tab.UnfoldAsync("Close this season");
        await tab.Field("Reason").FillAsync("The campaign is over");
        await tab.Field("I understand").CheckAsync();
        await tab.PressAsync("Close for good");
        Assert.All(await site.Admin.SeasonAsync("browsed"), study => Assert.Equal(StudyStatus.Closed, study.Status));

        async Task PlanAsync(string protocol)
        {
            await tab.ChooseFileAsync("Protocol", protocol, "season.yaml");
            await tab.ChooseFileAsync("Table of rates", SentProtocols.Rates, "rates.csv");
            await tab.PressAsync("Plan it");
        }
    }

    [Fact]
    public async Task A_flag_is_on_every_page_until_an_analyst_accepts_it()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        await server.Http.SendProtocolAsync(Yaml("flagged"));
        await ImportAsync("fever,1,North,2025-W02,9,90000,2025-01-15\nfever,1,South,2025-W02,9,90000,2025-01-15");
        await ImportAsync("fever,1,North,2025-W02,0,90000,2025-01-22");
        await using var tab = await site.OpenAsync(server.Url, new() { ViewportSize = new() { Width = 390, Height = 800 } });

        foreach (var page in new[] { "/", "/report", "/study?name=flagged/alpha/dose-1/fever/historical", "/season" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("the events of its earlier periods fell from 9 to 0", ".flag:has-text('earlier periods')");
        }

        await tab.ShowsAsync("Flagged", "#sites tr:has-text('North')");
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await tab.UnfoldAsync("Accept a flagged");
        await tab.Field("Why it is right").FillAsync("Chart review rejected all nine");
        await tab.PressAsync("Accept the extraction");

        await tab.CountsAsync(".flag", 0);
        await tab.Page.GotoAsync("/study?name=flagged/alpha/dose-1/fever/historical");
        await Assertions.Expect(tab.Page.Locator("#trail")).ToContainTextAsync("Chart review rejected all nine");

        Task ImportAsync(string rows) => server.Http.PostAsync("protocols/flagged/imports", Header + rows, "text/csv");
    }

    private static string Yaml(string name) =>
        SentProtocols.Yaml(name).Replace("[North]", "[North, South]", StringComparison.Ordinal);
}
