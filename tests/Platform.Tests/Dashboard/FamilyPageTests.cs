namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class FamilyPageTests(DashboardFixture site)
{
    [Fact]
    public async Task The_review_puts_the_real_signal_first_and_says_what_to_make_of_the_others()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        (await server.RunAsync("studies", "add", "examples/biased/studies.csv")).Succeeded();
        (await server.RunAsync("import", "examples/biased/reports.csv")).Succeeded();
        await server.RegisterAsync("local", """{"family":"<b>Odd & one","design":{"limit":100}}""");
        var rows = Enumerable.Range(1, 8).Select(week => $"local,{week},North,{(week == 4 ? 20 : 1)},1\nlocal,{week},South,3,3");
        await server.Http.PostAsync(
            "imports", string.Join('\n', rows.Prepend("study,period,site,observed,expected")), "text/csv");
        await using var tab = await site.OpenAsync(server.Url);

        foreach (var page in new[] { "/report", "/" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("The family's bias could explain it.", "#signals");
            await tab.ShowsAsync("Its counts vary more than its model allows. Site North has more than its share", "#signals");
            await tab.ShowsAsync("A discovery, even allowing for the family's bias.", "#signals tr:has-text('sim-biased-010')");
            await tab.CountsAsync("#signals tbody tr:nth-child(-n+2):has-text('A discovery')", 2);
        }

        await tab.ShowsAsync("5 apart from 18 negative controls", ".facts div:has-text('Unreviewed')");
        await tab.CountsAsync("#signals tbody tr", 5);
        await tab.FollowAsync("biased", "#families");
        await tab.ShowsAsync("1 discovery and 4 signals among 10 studies.");
        await tab.CountsAsync("figure:visible svg[role=img]", 1);
        await tab.Field("Places").FillAsync("200");
        await tab.PressAsync("Show");
        await tab.ShowsAsync("in 200 places");

        foreach (var page in new[] { "/report?study=sim-biased-009", "/study?name=sim-biased-009" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("(calibrated p 0.12, q-value 0.62): The family's bias could explain it.", ".verdict");
        }

        await tab.Page.GotoAsync("/study?name=local");
        await tab.ShowsAsync("At the signal: Site North has more than its share", "#signal");
        await tab.ShowsAsync("Warning: that is more than chance explains", "#standing");
        await tab.FollowAsync("Its family");
        await tab.ShowsAsync("<b>Odd & one", "h1");
        await tab.ShowsAsync("Not calibrated. It needs 20 negative controls");
    }
}
