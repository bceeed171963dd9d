using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ImportPageTests(DashboardFixture site)
{
    [Fact]
    public async Task What_one_node_previewed_is_what_another_imports()
    {
        await using var tab = await site.VisitAsync("/import?kind=studies", "analyst");
        await tab.CheckFileAsync("study,limit\nuploaded,20");
        await tab.PressAsync("Confirm the import");
        await tab.FollowAsync("Import another file");

        tab.Expecting("400", "404");
        await tab.CheckFileAsync("study,period,observed,expected\nuploaded,1,1,1\nuploaded,2,<b>,1");
        await Assertions.Expect(tab.Page.Locator("[role=alert] td")).ToContainTextAsync(["3", "observed", "'<b>'"]);

        // Past the default body limit, and meaningless without its options.
        var padding = new string('x', 200_000);
        await tab.Field("running totals").CheckAsync();
        await tab.Page.GetByText("Columns and formats").ClickAsync();
        await tab.Page.GetByLabel("Other headers", new() { Exact = true }).FillAsync("observed=so_far");
        await tab.CheckFileAsync("study,period,so_far,expected,remark\n"
            + string.Join('\n', Enumerable.Range(1, 6).Select(week => $"uploaded,{week},{3 * week},{week},{padding}")));
        await tab.ShowsAsync("New signal in period 3");
        Assert.Equal(1, (await site.StudyAsync("uploaded")).Version);

        var confirmed = await tab.SendAsync(".decide", site.Second.Urls.Single(), "&cumulative=&kind=studies");
        Assert.Contains("The import is stored", confirmed, StringComparison.Ordinal);
        var study = await site.StudyAsync("uploaded");
        Assert.Equal((18, 6m, "3"), (study.Observed, study.Expected, study.Signal?.Period));
    }

    [Fact]
    public async Task Studies_take_their_rates_from_a_table_and_never_lose_a_window_in_silence()
    {
        const string Studies = "study,outcome,limit,risk_window\nrated,Fever,20,1-42";
        await using var tab = await site.VisitAsync("/import?kind=studies", "analyst");
        await tab.CheckFileAsync(Studies);
        await tab.ShowsAsync("The risk window and the reporting delay are not used", "#warnings");

        await tab.PressAsync("Cancel");
        await tab.ChooseFileAsync("Table of rates", "outcome,rate,rate_unit\nFever,50,per 100000 person-years");
        await tab.CheckFileAsync(Studies);
        await tab.CountsAsync("#warnings", 0);
        await tab.PressAsync("Confirm the import");

        var study = await site.StudyAsync("rated");
        Assert.Equal(("1-42", 50), (study.RiskWindow, study.BaselineRates.Single().Rate));
    }

    [Fact]
    public async Task A_submitter_lands_on_the_import_and_is_held_to_its_sites_and_its_own_uploads()
    {
        await site.LoadAsync("study,limit\nlimited,20");
        await using var tab = await site.VisitAsync("/", "submitter", """, "sites": ["North"]""");
        await tab.ShowsAsync("Import a file", "h1");
        await Assertions.Expect(tab.Page.Locator("header nav a")).ToHaveTextAsync(["Import"]);

        tab.Expecting("403", "404");
        await tab.CheckFileAsync("study,period,site,observed,expected\nlimited,1,South,1,1");
        await tab.ShowsAsync("South", "[role=alert]");

        await tab.Page.EvaluateAsync(
            """document.querySelector('main form').innerHTML += '<input name="kind" value="studies">'""");
        await tab.CheckFileAsync("study,limit\nsmuggled,20");
        await tab.ShowsAsync("needs the role analyst");

        await tab.CheckFileAsync("study,period,site,observed,expected\nlimited,1,north,1,1");
        await tab.ShowsAsync("Dry run of", "h1");
        await Sql.RunAsync(site.Database, "update sequential.uploads set by = 'key:another' where by like '%key:submitter-%'");
        await tab.PressAsync("Confirm the import");
        await tab.ShowsAsync("Upload it again");
        Assert.Equal(1, (await site.StudyAsync("limited")).Version);
    }

    [Fact]
    public async Task The_dry_run_shows_its_warnings_and_what_it_understood()
    {
        const string File =
            "study,year,week,site,observed,expected\nshaped,2025,53,<i>N,6,2\nshaped,2025,53,S,3,2\nshaped,2025,53,Bund,9,4";
        await site.LoadAsync("study,limit\nshaped,20");
        await using var tab = await site.VisitAsync("/import", "analyst");

        await tab.UnfoldAsync("Columns and formats");
        await tab.Page.GetByLabel("Other headers", new() { Exact = true }).FillAsync("period=year+week");
        await tab.Field("Weeks").SelectOptionAsync("mmwr");
        await tab.CheckFileAsync(File);
        await tab.ShowsAsync("'Bund' is the sum of the others", "#warnings");
        await tab.ShowsAsync("give “Allow totals”", "#warnings");

        // Cancelling keeps the settings.
        await tab.PressAsync("Cancel");
        await tab.Field("Only some rows").FillAsync("site!=Bund");
        await tab.CheckFileAsync(File);
        await tab.CountsAsync("#warnings", 0);
        await tab.ShowsAsync("9 observed, 4 expected");
        await tab.ShowsAsync("New sites in 'shaped': '<i>N', 'S'.");
        await tab.PressAsync("Confirm the import");

        var study = await site.StudyAsync("shaped");
        Assert.Equal((9, "2025-W53"), (study.Observed, study.LastLook?.Period));
    }

    [Fact]
    public async Task A_rejected_message_is_shown_and_retried()
    {
        await site.Partner.ConsumedAsync();
        await site.Partner.PublishAsync(Partner.Week("<i>early</i>", 1, observed: 2));
        await site.Partner.DepthAsync(Partner.Rejected, 1);
        await using var tab = await site.VisitAsync("/rejected", "analyst");
        await tab.ShowsAsync("No study named '<i>early</i>'");
        await tab.PressAsync("Retry all 1");
        await tab.ShowsAsync("0 messages accepted, and 1 rejected again");

        await site.LoadAsync("study,limit\n<i>early</i>,20");
        await tab.PressAsync("Retry");
        await tab.ShowsAsync("1 message accepted");
        Assert.Equal(2, (await site.StudyAsync("<i>early</i>")).Observed);
    }
}
