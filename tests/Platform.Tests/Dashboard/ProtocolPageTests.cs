namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ProtocolPageTests(DashboardFixture site)
{
    [Fact]
    public async Task A_designer_takes_the_recommended_boundary_gives_rates_as_published_and_asks_for_the_chance_of_a_signal()
    {
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        await using var tab = await site.OpenAsync(server.Url);
        await tab.Page.GotoAsync("/design?rr=1.5&limit=20");

        await tab.Field("How often data arrive").SelectOptionAsync("monthly");
        await tab.Field("Months").FillAsync("6");
        await tab.PressAsync("Calculate");
        await tab.ShowsAsync("data arrive 6 times. ★ Recommended: Wald spending.", "#boundaries");
        await tab.FollowAsync("Use this", "#boundaries tr:has-text('Wald')");
        await tab.Field("Name").FillAsync("by-dose");
        await tab.Page.GetByText("Baseline rates, if").ClickAsync();
        await tab.Field("Rates, one to a line").FillAsync("young=1\nold=2");
        await tab.Field("Rate unit").FillAsync("per 100,000 person-years");
        await tab.Field("Risk window").FillAsync("1-42");
        await tab.PressAsync("Register");
        await tab.ShowsAsync("Wald spending", "#standing");

        await server.Http.PostAsync(
            "imports?study=by-dose", "period,stratum,observed,doses\n1,young,1,400000\n1,old,2,600000", "text/csv");
        await tab.Field("Its chance of a signal").FillAsync("3");
        await tab.PressAsync("Work it out");
        await tab.ShowsAsync("3 events against 1.84 expected");
        await tab.ShowsAsync("at an RR of 3", "#standing");
        await tab.ShowsAsync("Relative risk by stratum", "#charts");

        await tab.Page.GotoAsync("/design?rr=2&model=conditional&historicalEvents=50&limit=20");
        await tab.ShowsAsync("(fixed period)", "#result");
    }
}
