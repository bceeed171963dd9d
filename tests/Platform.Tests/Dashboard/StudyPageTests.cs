using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class StudyPageTests(DashboardFixture site)
{
    private const string Header = "study,period,site,observed,expected\n";

    [Fact]
    public async Task A_signal_is_explained_reviewed_and_seen_as_it_was_whatever_the_name()
    {
        const string Name = "<img src=x onerror=alert(1)> MMR/发热 a%2Fb حمى &#+?";
        await site.LoadAsync(
            $"study,title,product,outcome,limit\n{Name},</title><script>alert(2)</script>,<b>MMR,发热,20",
            $"{Header}{Name},1,North,1,1\n{Name},2,North,9,1");
        await using var tab = await site.VisitAsync("/?q=onerror", "analyst");
        await tab.FollowAsync(Name, "#table");

        await tab.ShowsAsync(Name, "h1");
        await tab.ShowsAsync("Signalled at look 2 (period 2); it now has 10 events against 2 expected.");
        await tab.ShowsAsync("not proof of harm", "#standing");
        await tab.ShowsAsync("the LLR was 8.094", "#signal"); // 2 - 10 + 10 ln 5
        await tab.ShowsAsync("Verified", "#verification");
        await tab.CountsAsync(".charts svg[role=img] > title", 4);
        await tab.CountsAsync("main img, main script", 0);

        await tab.ShowsAsync("No chart review is on record.", "#signal");
        await tab.Page.GetByText("Record what chart review has found").ClickAsync();
        await tab.Field("Confirmed so far").FillAsync("6");
        await tab.Field("Rejected so far").FillAsync("2");
        await tab.PressAsync("Record the counts");
        await tab.ShowsAsync("The RR is 3.00 if every pending one is rejected, 3.75 if", "#signal");
        await tab.ShowsAsync("The whole study", "#chart-review");

        await tab.Field("Finding").SelectOptionAsync("refuted");
        await tab.Field("Note").FillAsync("<u>A coding change</u>\nat North");
        await tab.PressAsync("Record the review");
        await tab.ShowsAsync("Signal, refuted", "h1");
        Assert.Equal(
            new() { Status = ReviewStatus.Refuted, Note = "<u>A coding change</u>\nat North" },
            (await site.StudyAsync(Name)).Review);

        await site.LoadAsync(null, $"{Header}{Name},2,North,1,1");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("9 observed, 1 expected", "#revisions");
        await tab.ShowsAsync("would not signal", "#signal");

        await tab.FollowAsync("See the study as it was then.");
        await tab.ShowsAsync("Past view: version 4", ".past");
        await tab.ShowsAsync("The latest data are here those of this version.", "#signal");
        await tab.ShowsAsync("The latest data would still signal", "#signal");
        await tab.CountsAsync("main form[method=post], script", 0);
        Assert.DoesNotMatch("(?i)refuted|coding change|would not have|Look 3|Verified", await tab.Page.ContentAsync());

        await tab.Field("As of version").FillAsync("1");
        await tab.PressAsync("Show that version");
        await tab.ShowsAsync("No reports yet.");
    }

    [Fact]
    public async Task An_analyst_forces_a_look_and_closes_a_study_without_scripts()
    {
        await site.LoadAsync("study,limit,sites\nheld,20,East;West", $"{Header}held,2024-W07,East,2,1.5");
        await using var tab = await site.VisitAsync("/", "analyst", options: new() { JavaScriptEnabled = false });
        await tab.FollowAsync("West", "#late");
        await tab.CountsAsync("#table tbody tr", 1);
        await tab.FollowAsync("held", "#table");
        await tab.ShowsAsync("Period 2024-W07 is waiting for West");

        await tab.Page.GetByText("Force a look without").ClickAsync();
        await tab.PressAsync("Force the look");
        await tab.ShowsAsync("No signal by period 2024-W07: 2 events against 1.5 expected");

        tab.Expecting("400");
        await tab.Page.GetByText("Close this study").ClickAsync();
        await tab.Field("Reason").FillAsync("Withdrawn\u202E");
        await tab.Field("I understand").CheckAsync();
        await tab.PressAsync("Close for good");
        await tab.ShowsAsync("cannot be printed", "[role=alert]");
        await Assertions.Expect(tab.Field("Reason")).ToHaveValueAsync("Withdrawn\u202E");

        await tab.Field("Reason").FillAsync("Withdrawn");
        await tab.PressAsync("Close for good");
        await tab.ShowsAsync("Closed without a signal");
    }

    [Fact]
    public async Task Every_kind_of_study_shows_on_a_narrow_screen()
    {
        var wide = new string('W', 128);
        await site.LoadAsync(
            $"""
            study,product,outcome,limit,model,boundary,ratio,historical_events
            infinite,Kinds,A,60,binomial,spending,1,
            spending,Kinds,A,40,,spending,,
            conditional,Kinds,B,20,conditional,,,100
            nothing expected,Kinds,B,20,,,,
            long,Kinds,C,5000,,,,
            {wide},{wide},{wide},20,,,,
            """,
            "study,period,cases,controls\ninfinite,1,2,0\ninfinite,2,9,0",
            $"{Header}spending,1,,3,2\nconditional,1,,0,25\nnothing expected,1,,2,0\n"
                + string.Join('\n', Enumerable.Range(1, 2_000).Select(period => $"long,{period},,1,1")));
        await using var tab =
            await site.VisitAsync("/", "analyst", options: new() { ViewportSize = new() { Width = 375, Height = 700 } });

        (object Page, string Says)[] pages =
        [
            (Link.Study("infinite"), "∞"),
            (Link.Study("spending"), "threshold varies by look"),
            (Link.Study("conditional"), "Reached its limit without a signal"),
            (Link.Study("nothing expected"), "Not tested yet"),
            (Link.Study("long").With("looks", 999), "1,996 to 2,000 of 2,000 looks"),
            (Link.Study(wide), "No reports yet"),
            ("/?product=kinds", "2 studies"),
            ("/?q=WWW", wide),
            ("/design?rr=2", "Choosing M"),
            ("/import", "Import a file"),
        ];
        foreach (var (page, says) in pages)
        {
            await tab.Page.GotoAsync($"{page}");
            await tab.ShowsAsync(says);
            Assert.Equal((page, 375), (page, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }
    }

    [Fact]
    public async Task A_log_that_cannot_be_read_shows_no_numbers_but_its_earlier_versions()
    {
        await site.LoadAsync("study,limit\nunreadable,20", $"{Header}unreadable,1,,1,1");
        await Sql.RunAsync(site.Database, """
            set session_replication_role = replica;
            update sequential.mt_events set type = 'from-the-future' where stream_id = 'unreadable' and version = 3;
            reset session_replication_role
            """);
        await using var tab = await site.VisitAsync("/design", "viewer");
        tab.Expecting("500");

        await tab.Page.GotoAsync("/study?name=unreadable");
        await tab.ShowsAsync("Event 3 ('from-the-future')", "[role=alert]");
        await tab.CountsAsync(".facts", 0);
        await tab.Field("As of version").FillAsync("1");
        await tab.PressAsync("Show that version");
        await tab.ShowsAsync("No reports yet.");
    }
}
