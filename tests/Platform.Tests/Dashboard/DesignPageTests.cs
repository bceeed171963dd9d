using Microsoft.Playwright;
using Sequential.Statistics;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class DesignPageTests(DashboardFixture site)
{
    [Fact]
    public async Task A_study_is_designed_and_registered_with_the_limit_that_was_shown()
    {
        await using var tab = await site.VisitAsync("/design", "analyst");
        tab.Expecting("400", "409");
        await tab.Field("Power").FillAsync("0,9");
        await tab.PressAsync("Calculate");
        await tab.MarksAsync("Power", "'0,9' is not a number");

        await tab.Field("Power").FillAsync("0.95");
        await tab.PressAsync("Calculate");
        await site.LoadAsync("study,limit\ntaken,20");
        await tab.Field("Name").FillAsync("TAKEN");
        await tab.UnfoldAsync("Sites, and when");
        await tab.Field("Sites").FillAsync("North, East\n\"South, upper\"");
        await tab.PressAsync("Use M = 6");
        var sized = (await site.Admin.AskAsync("sample-size?rr=2&power=0.95&minEvents=6")).As<SampleSizeResult>();
        await tab.ShowsAsync(Wording.CriticalValue(sized.CriticalValue.GetValueOrDefault()), "#result");

        await tab.PressAsync("Register");
        await tab.MarksAsync("Name", "already registered");
        await tab.Field("Name").FillAsync("Guillain-Barré/65+");
        await tab.PressAsync("Register");
        await tab.ShowsAsync("3 sites", "#restated");
        await tab.PressAsync("Confirm the registration");

        await tab.ShowsAsync("Guillain-Barré/65+", "h1");
        var study = await site.StudyAsync("Guillain-Barré/65+");
        Assert.Equal((sized.Design, sized.CriticalValue), (study.Design, study.CriticalValue));
        Assert.Equal(["North", "East", "South, upper"], study.Sites);
    }

    [Fact]
    public async Task What_is_registered_is_the_fields_as_they_stand()
    {
        await using var tab = await site.VisitAsync("/design?rr=2&limit=24&spending=wald&schedule=monthly", "analyst");
        await tab.Field("Limit (T)").FillAsync("50");
        await tab.Field("Name").FillAsync("as-it-stands");
        await tab.Field("Family").FillAsync("Standing");
        await tab.Field("Negative control").CheckAsync();
        await tab.PressAsync("Register");
        await tab.ShowsAsync("limit 50", "#result");

        await tab.PressAsync("Cancel");
        await Assertions.Expect(tab.Field("Name")).ToHaveValueAsync("as-it-stands");
        await tab.PressAsync("Register");
        await tab.PressAsync("Confirm the registration");

        var study = await site.StudyAsync("as-it-stands");
        Assert.Equal((50, Spending.Wald, null), (study.Design.Limit, study.Design.Spending, study.Design.GroupSizes));
        Assert.Equal(("Standing", true), (study.Family, study.NegativeControl));
    }

    [Fact]
    public async Task A_study_that_could_not_take_its_doses_is_refused_until_it_can()
    {
        await using var tab = await site.VisitAsync("/design?rr=1.5&limit=20", "analyst");
        tab.Expecting("400");
        await tab.Field("Name").FillAsync("by-dose");
        await tab.UnfoldAsync("Baseline rates, if");
        await tab.Field("Baseline rates").FillAsync("young=1\nold=2");
        await tab.PressAsync("Register");
        await tab.MarksAsync("Reports will give", "Choose one");

        await tab.Field("Reports will give").SelectOptionAsync("doses");
        await tab.PressAsync("Register");
        await tab.MarksAsync("Rate unit", "give the unit");

        await tab.Field("Rate unit").FillAsync("per 100,000 person-years");
        await tab.PressAsync("Register");
        await tab.MarksAsync("Risk window", "give a risk window");

        await tab.Field("Risk window").FillAsync("1-42");
        await tab.PressAsync("Register");
        await tab.ShowsAsync("None: every event is taken to be on record", "#restated");
        await tab.PressAsync("Confirm the registration");

        await site.LoadAsync(null, "study,period,stratum,observed,doses\nby-dose,1,young,1,400000\nby-dose,1,old,2,600000");
        await tab.Field("Its chance of a signal").FillAsync("3");
        await tab.PressAsync("Work it out");
        await tab.ShowsAsync("3 events against 1.84 expected");
        await tab.ShowsAsync("at an RR of 3", "#standing");
        await tab.ShowsAsync("Relative risk by stratum", "#charts");
        await Assertions.Expect(tab.Page.Locator("#rates td.n")).ToHaveTextAsync(["1", "2"]);
    }

    [Fact]
    public async Task Each_choice_leads_to_a_design_under_spending_too()
    {
        await using var tab = await site.VisitAsync("/design?rr=1.5&limit=20", "viewer");
        await tab.Field("How often data arrive").SelectOptionAsync("monthly");
        await tab.Field("Months").FillAsync("6");
        await tab.PressAsync("Calculate");
        await tab.ShowsAsync("data arrive 6 times. ★ Recommended: Wald spending.", "#boundaries");
        await tab.PressAsync("Use this", "#boundaries tr:has-text('Wald')");
        await tab.ShowsAsync("limit 20, minimum events 4", "#result");
        await tab.PressAsync("Use M = 3");
        await tab.ShowsAsync("minimum events 3", "#result");
        await tab.ShowsAsync("Wald spending, looks of any size", "#result");

        await tab.Page.GotoAsync("/design?rr=2&power=0.9&spending=wald&schedule=monthly");
        var power = await tab.Page.Locator(".facts div:has-text('Power') b").InnerTextAsync();
        Assert.InRange(Number.Parse(power) ?? 0, 0.9, 0.91);

        await tab.Page.GotoAsync("/design?rr=2&model=conditional&historicalEvents=50&eventLimit=20&schedule=quarterly");
        await tab.PressAsync("Use this", "#boundaries tr:has-text('Pocock')");
        await tab.ShowsAsync("(fixed period), event limit 20", "#result");
        await tab.ShowsAsync("Pocock spending", "#result");
    }
}
