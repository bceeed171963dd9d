using Microsoft.Playwright;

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
        await tab.Field("Stop waiting for sites").FillAsync("Nowhere");
        await CheckAsync(tab, "amend", "Check the amendment");
        await tab.MarksAsync("Stop waiting for sites", "'Nowhere' is not listed");

        await tab.Field("Stop waiting for sites").FillAsync("Gone");
        await tab.Field("In every open study").CheckAsync();
        await tab.PressAsync("Check the amendment");
        await tab.ShowsAsync("Would stop waiting for 'Gone'.");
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

    [Fact]
    public async Task A_withdrawal_is_held_to_its_dry_run()
    {
        const string Header = "study,period,site,observed,doses\n";
        await site.LoadAsync(
            "study,limit,rate_unit,baseline_rates\nheld-to,20,per 1000 doses,1", $"{Header}held-to,7,North,2,1500");
        await using var tab = await site.VisitAsync("/study?name=held-to", "analyst");
        tab.Expecting("409");
        await tab.UnfoldAsync("Withdraw reports");
        await tab.Field("Only this period").FillAsync("7");
        await CheckAsync(tab, "withdraw", "Check the withdrawal");
        await tab.ShowsAsync("Would withdraw 1 report of period 7.");
        await tab.ShowsAsync("1,500", "[aria-label='Withdrawn reports']");

        await site.LoadAsync(null, $"{Header}held-to,7,South,1,1000");
        await tab.PressAsync("Confirm the correction");
        await tab.ShowsAsync("no longer the reports that the dry run showed", "[role=alert]");
        Assert.Equal(3, (await site.StudyAsync("held-to")).Observed);

        await tab.PressAsync("Check the withdrawal");
        await tab.ShowsAsync("Would withdraw 2 reports of period 7.");
    }

    [Fact]
    public async Task An_amended_rate_shows_its_old_value_and_a_new_stratum_is_questioned()
    {
        await site.LoadAsync(
            "study,limit,baseline_rates\nrerated,20,young=0.001", "study,period,stratum,observed,exposed\nrerated,1,young,1,500");
        await using var tab = await site.VisitAsync("/study?name=rerated", "analyst");
        await tab.UnfoldAsync("Amend the sites");
        await tab.Field("Or else baseline rates").FillAsync("yuong=0.002");
        await CheckAsync(tab, "amend", "Check the amendment");
        await tab.ShowsAsync("No report has the stratum 'yuong'", "#warnings");

        await tab.PressAsync("Cancel");
        await tab.Field("Or else baseline rates").FillAsync("young=0.002");
        await tab.PressAsync("Check the amendment");
        await Assertions.Expect(tab.Page.Locator("[aria-label='Changed rates'] td")).ToHaveTextAsync(["0.001", "0.002"]);
        await tab.PressAsync("Confirm the correction");
        await tab.FollowAsync("Go to the study");
        await tab.ShowsAsync("Was 0.001 until", "#rates");
    }

    private static async Task CheckAsync(Tab tab, string form, string button)
    {
        await tab.Page.Locator($"#{form}").GetByLabel("Why, for the record").FillAsync("<i>Why</i>");
        await tab.PressAsync(button);
    }
}
