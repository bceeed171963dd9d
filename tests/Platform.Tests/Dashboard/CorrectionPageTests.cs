namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class CorrectionPageTests(DashboardFixture site)
{
    [Fact]
    public async Task An_analyst_puts_right_what_the_first_release_stored()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        (await server.RunAsync("restore", Mistake.Export)).Succeeded();
        await using var tab = await site.OpenAsync(server.Url);
        foreach (var page in new[] { "/report", "/" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("would now signal in period 2024-W08", "#attention");
            await tab.ShowsAsync("Withdraw the reports of period 2204-W07", "#attention");
        }

        foreach (var mistake in Mistake.All)
        {
            await tab.FollowAsync(mistake.Study, "#table");
            await tab.Page.Locator("#withdraw summary").ClickAsync();
            await tab.Field("Only this period").FillAsync(mistake.AlsoPeriod ?? "");
            await tab.Field(mistake.Flag == "version" ? "Submission's version" : "Only this period").FillAsync(mistake.Value);
            await CheckAsync(tab, "withdraw", "Check the withdrawal");
            await tab.ShowsAsync(mistake.SignalIn ?? "No signal", "#after");
            Assert.Empty((await server.StudyAsync(mistake.Study, _ => true)).Corrections);

            await tab.PressAsync("Confirm the correction");
            await tab.FollowAsync("Go to the study");
            await tab.ShowsAsync("Reason: <i>Why</i>", ".correction");
            await tab.ShowsAsync("Verified", "#verification");
            mistake.IsPutRightIn(await server.StudyAsync(mistake.Study, _ => true));
            await tab.Page.GotoAsync("/");
        }

        await tab.CountsAsync("#attention tbody tr", 0);
        await tab.Page.GotoAsync("/report");
        await tab.ShowsAsync("The signal was retracted.");
    }

    [Fact]
    public async Task An_analyst_amends_a_study_and_withdraws_an_import()
    {
        await site.LoadAsync("study,limit,sites\namended,20,Here;Gone");
        var import =
            await site.Admin.PostAsync("imports", "study,period,site,observed,expected\namended,7,Here,2,1.5", "text/csv");
        await using var tab = await site.VisitAsync("/study?name=amended", "analyst");
        tab.Expecting("400");
        await tab.Page.Locator("#amend summary").ClickAsync();
        await tab.Field("Stop waiting for a site").FillAsync("Nowhere");
        await CheckAsync(tab, "amend", "Check the amendment");
        await tab.ShowsAsync("'Nowhere' is not listed");

        await tab.Field("Stop waiting for a site").FillAsync("Gone");
        await tab.PressAsync("Check the amendment");
        await tab.PressAsync("Confirm the correction");
        var amended = await site.StudyAsync("amended");
        Assert.Equal(2, amended.Observed);
        Assert.StartsWith("key:analyst-", amended.Corrections[0].By);

        await tab.Page.GotoAsync("/import");
        await tab.Page.Locator("#withdraw summary").ClickAsync();
        await tab.Field("The import's id").FillAsync($"{import["id"]}");
        await CheckAsync(tab, "withdraw", "Check the withdrawal");
        await tab.PressAsync("Confirm the correction");
        await tab.ShowsAsync("1 report withdrawn");
        Assert.Equal(0, (await site.StudyAsync("amended")).Observed);
    }

    private static async Task CheckAsync(Tab tab, string form, string button)
    {
        await tab.Page.Locator($"#{form}").GetByLabel("Why, for the record").FillAsync("<i>Why</i>");
        await tab.PressAsync(button);
    }
}
