using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

/// <summary>A figure means the same on every page that shows it.</summary>
[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class FigureTests(DashboardFixture site)
{
    private const string Header = "study,period,observed,expected\n";

    [Fact]
    public async Task Too_few_events_are_set_against_the_lower_tail()
    {
        await site.LoadAsync(
            "study,limit,tails,family\ntails-few,40,two,Tails\ntails-none,40,two,Tails",
            $"{Header}tails-few,1,5,14.7\ntails-none,1,0,14.7");
        await using var tab = await site.VisitAsync("/study?name=tails-few", "viewer");
        await tab.ShowsAsync("4.308 critical value 4.453 (lower tail)", "#standing");
        foreach (var page in new[] { "/?q=tails-few", "/report" })
        {
            await tab.Page.GotoAsync(page);
            await tab.ShowsAsync("4.308 / 4.453", "[aria-label=Studies] tr:has-text('tails-few')");
        }

        await tab.Page.GotoAsync("/family?family=Tails");
        await tab.ShowsAsync("Signal of fewer events in period 1", "#studies");
    }

    [Fact]
    public async Task Every_kind_of_boundary_sorts_by_how_near_it_is()
    {
        await site.LoadAsync(
            """
            study,limit,boundary,tails
            nearness-flat,40,,
            nearness-signalled,40,spending,
            nearness-few,40,spending,lower
            nearness-far,40,spending,
            """,
            $"""
            {Header}nearness-flat,1,15,10
            nearness-signalled,1,30,5
            nearness-signalled,2,30,5
            nearness-few,1,5,10
            nearness-far,1,11,10
            """);
        await using var tab = await site.VisitAsync("/?q=nearness-&sort=llr", "viewer");

        string[] nearestFirst = ["nearness-signalled", "nearness-few", "nearness-flat", "nearness-far"];
        await Assertions.Expect(tab.Page.Locator("#table tbody th")).ToHaveTextAsync(nearestFirst);
        await tab.ShowsAsync("Near threshold", "#table tr:has-text('nearness-few')");
        var listed = await site.First.Services.GetRequiredService<NetworkQueries>()
            .ListAsync(new("nearness-"), StudyOrder.Study, false, null, default);
        Assert.Equal(
            nearestFirst, listed.Select(each => each.Study).OrderByDescending(Triage.Nearness).Select(study => study.Name));
    }

    [Fact]
    public async Task A_report_that_only_grew_is_not_called_revised()
    {
        await site.LoadAsync(
            "study,limit,rate_unit,risk_window,baseline_rates\ngrowing,20,per 100000 person-years,1-42,50",
            "study,period,observed,doses,extracted_at\ngrowing,2024-W07,1,10000,2024-02-20",
            "study,period,observed,doses,extracted_at\ngrowing,2024-W07,2,10000,2024-02-27",
            "study,period,observed,doses,extracted_at\ngrowing,2024-W07,0,10000,2024-03-05");
        await using var tab = await site.VisitAsync("/study?name=growing", "viewer");

        await Assertions.Expect(tab.Page.Locator("#trail td:has-text('Reports received')"))
            .ToContainTextAsync(["1 revised", "1 grown", "1 added"]);
    }

    [Fact]
    public async Task A_retraction_beside_a_live_signal_is_of_an_earlier_one()
    {
        await site.LoadAsync("study,limit\nagain,20", $"{Header}again,1,90,1");
        await site.Admin.PostAsync("studies/again/withdrawals", """{"period": "1", "reason": "90 was typed for 0"}""");
        await using var tab = await site.VisitAsync("/study?name=again", "viewer");
        await tab.ShowsAsync("The signal was retracted.", ".correction");

        await site.LoadAsync(null, $"{Header}again,2,9,1");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("An earlier signal was retracted.", ".correction");
    }

    [Fact]
    public async Task A_time_from_the_trail_shows_the_study_as_of_that_event()
    {
        await site.LoadAsync("study,limit\ntimed,20", $"{Header}timed,1,3,1");
        await using var tab = await site.VisitAsync("/study?name=timed", "viewer");
        var printed = await tab.Page.Locator("#trail tbody td:nth-child(2)").First.InnerTextAsync();
        Assert.Matches(@"\d\d:\d\d:\d\d UTC$", printed);

        await tab.Page.GotoAsync("/study?name=timed&version=1");
        await tab.Field("As of a time").FillAsync(printed);
        await tab.PressAsync("Show that time");
        await tab.ShowsAsync("Past view: version 3", ".past");
    }
}
