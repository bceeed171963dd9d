using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

/// <summary>What holds for every form: it is stored once, says what came of it, and keeps what was typed.</summary>
[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class FormTests(DashboardFixture site)
{
    private const string Header = "study,period,site,observed,expected\n";

    [Fact]
    public async Task A_second_click_a_reload_and_going_back_all_show_the_first_clicks_result()
    {
        await using var tab = await site.VisitAsync("/design?rr=2&limit=20", "analyst");
        await tab.Field("Name").FillAsync("twice");
        await tab.PressAsync("Register");
        await ConfirmTwiceAsync("Confirm the registration", "The study is registered.");

        await tab.Page.GotoAsync("/import");
        await tab.CheckFileAsync($"{Header}twice,1,,2,1\ntwice,2,,1,1");
        await ConfirmTwiceAsync("Confirm the import", "The import is stored.");
        await tab.ShowsAsync("2", ".facts div:has-text('Reports added')");

        await tab.Page.GotoAsync("/study?name=twice");
        await tab.UnfoldAsync("Withdraw reports");
        await tab.Field("Only this period").FillAsync("2");
        await tab.Field("Why, for the record").FillAsync("Sent by mistake");
        await tab.PressAsync("Check the withdrawal");
        await ConfirmTwiceAsync("Confirm the correction", "The correction is stored.");

        var study = await site.StudyAsync("twice");
        Assert.Equal((2, 1), (study.Observed, study.Corrections.Count));

        // Both nodes get the confirmation at once, and then the browser sends it a third time.
        async Task ConfirmTwiceAsync(string button, string result)
        {
            var answers =
                await Task.WhenAll(tab.SendAsync(".decide", site.Url), tab.SendAsync(".decide", site.Second.Urls.Single()));
            Assert.All(answers, answer => Assert.Contains(result, answer, StringComparison.Ordinal));
            var dryRun = tab.Page.Url;
            await tab.PressAsync(button);
            await tab.ShowsAsync(result, "#stored");
            await tab.Page.ReloadAsync();
            await tab.ShowsAsync(result, "#stored");
            await tab.Page.GotoAsync(dryRun);
            await tab.ShowsAsync(result, "#stored");
        }
    }

    [Fact]
    public async Task A_review_starts_at_the_present_finding_and_says_that_it_is_recorded()
    {
        await site.LoadAsync("study,limit\nnoted,20", $"{Header}noted,1,,9,1");
        await using var tab = await site.VisitAsync("/study?name=noted", "analyst");
        await tab.Field("Finding").SelectOptionAsync("confirmed");
        await tab.PressAsync("Record the review");
        await tab.ShowsAsync("The review is recorded.", "#stored");

        await tab.Page.GotoAsync("/study?name=noted");
        await tab.Field("Note").FillAsync("Charts agree");
        await tab.PressAsync("Record the review");

        Assert.Equal(new() { Status = ReviewStatus.Confirmed, Note = "Charts agree" }, (await site.StudyAsync("noted")).Review);
    }

    [Fact]
    public async Task A_form_sent_after_the_session_has_ended_is_said_not_to_be_stored()
    {
        await site.LoadAsync("study,limit\nlapsed,20", $"{Header}lapsed,1,,9,1");
        await using var tab = await site.VisitAsync("/study?name=lapsed", "analyst");
        await tab.Page.Context.ClearCookiesAsync();
        await tab.PressAsync("Record the review");
        await tab.ShowsAsync("the form that you sent was not stored", "[role=alert]");

        await tab.SignInAsync(Clients.AdminKey);
        await tab.ShowsAsync("This signal has not been reviewed");
    }

    [Fact]
    public async Task A_mistyped_field_is_marked_and_kept_on_its_page()
    {
        await site.LoadAsync("study,limit,family\nmistyped,20,Typos", $"{Header}mistyped,1,,1,1");
        await using var tab = await site.VisitAsync("/", "analyst");
        tab.Expecting("400", "404", "409");
        (string Page, string Field, string Typed, string Button, string Says)[] mistakes =
        [
            ("/family?family=Typos", "False discovery rate", "5%", "Show", "'5%' is not a number"),
            ("/family?family=Typos", "False discovery rate", "5", "Show", "Must be above 0 and below 1"),
            ("/family?family=Typos", "Places", "1,000", "Show", "'1,000' is not a whole number"),
            ("/study?name=mistyped", "As of version", "999", "Show that version", "has only reached version 3"),
            ("/study?name=mistyped", "As of a time", "last week", "Show that time", "Write it like"),
            ("/study?name=mistyped", "As of a time", "2001-01-01", "Show that time", "not yet registered"),
            ("/study?name=mistyped", "Its chance of a signal", "-2", "Work it out", "each above 0"),
            ("/design", "Alpha", "5%", "Calculate", "5%"),
            ("/design", "Minimum events", "0", "Calculate", "1"),
        ];
        foreach (var (page, label, typed, button, says) in mistakes)
        {
            await tab.Page.GotoAsync(page);
            var heading = await tab.Page.Locator("h1").InnerTextAsync();
            await tab.Field(label).FillAsync(typed);
            await tab.PressAsync(button);

            await tab.MarksAsync(label, says);
            await Assertions.Expect(tab.Field(label)).ToHaveValueAsync(typed);
            Assert.Equal(heading, await tab.Page.Locator("h1").InnerTextAsync());
            Assert.DoesNotMatch("minEvents|asOf|fdr", await tab.Page.Locator("[role=alert]").InnerTextAsync());
        }
    }

    [Fact]
    public async Task No_field_shows_an_example_where_it_could_pass_for_a_value()
    {
        await site.LoadAsync("study,limit,sites\nexamples,20,A;B", $"{Header}examples,1,A,9,1");
        await using var tab = await site.VisitAsync("/", "analyst");
        foreach (var page in new[] { "/", "/design?rr=2&limit=5", "/import", "/study?name=examples", "/family" })
        {
            await tab.Page.GotoAsync(page);
            Assert.NotEqual(0, await tab.Page.Locator(".field").CountAsync());
            await tab.CountsAsync("[placeholder]", 0);
        }
    }

    [Theory]
    [InlineData("North, South", "North|South")]
    [InlineData("North;South\n East \n", "North|South|East")]
    [InlineData("North, \"South, upper\"; St Mary's", "North|South, upper|St Mary's")]
    public void A_list_of_names_is_read_as_a_person_writes_it(string typed, string names) =>
        Assert.Equal(names.Split('|'), NameList.Parse(typed));
}
