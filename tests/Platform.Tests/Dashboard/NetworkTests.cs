using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class NetworkTests(DashboardFixture site)
{
    private const string Header = "study,period,site,observed,expected\n";

    [Fact]
    public async Task The_overview_in_sql_is_the_overview_in_memory()
    {
        (string Name, int Observed, int Expected, Attention Needs)[] studies =
        [
            ("unreviewed", 9, 1, Attention.Unreviewed),
            ("shut", 9, 1, Attention.Unreviewed),
            ("under-review", 9, 1, Attention.UnderReview),
            ("confirmed", 9, 1, Attention.Confirmed),
            ("near", 10, 5, Attention.Near),
            ("near-spending", 10, 5, Attention.Near),
            ("far", 7, 5, Attention.Monitoring),
            ("far-spending", 6, 5, Attention.Monitoring),
            ("control", 9, 1, Attention.ControlSignal),
            ("refuted", 9, 1, Attention.Refuted),
            ("completed", 20, 20, Attention.Completed),
            ("closed", 10, 5, Attention.Closed),
        ];
        await site.LoadAsync(
            "study,limit,boundary,sites\n" + string.Join('\n', studies.Select(study =>
                $"triage {study.Name},20,{(study.Name is "near-spending" or "far-spending" ? "spending" : "")},Prompt;Tardy")),
            Header + string.Join('\n', studies.Select(study =>
                $"triage {study.Name},8,Prompt,{study.Observed},{study.Expected}\ntriage {study.Name},8,Tardy,0,0")),
            $"{Header}triage far,9,Prompt,0,1\ntriage far,10,Prompt,0,1\ntriage near,10,Prompt,0,1\ntriage closed,9,Prompt,0,1");
        foreach (var status in Words.All<ReviewStatus>())
        {
            await site.Admin.PostAsync($"studies/triage {status}/reviews", $$"""{"status": "{{status}}"}""");
        }

        await site.LoadAsync("study,limit,negative_control\ntriage control,20,true");
        await site.Admin.PostAsync("studies/triage shut/close", """{"reason": "Done"}""");
        await site.Admin.PostAsync("studies/triage closed/close", """{"reason": "Done"}""");
        await Sql.RunAsync(
            site.Database, "update sequential.signals set at = at - interval '8 days' where key = 'triage refuted'");

        var network = site.First.Services.GetRequiredService<NetworkQueries>();
        foreach (var need in Enum.GetValues<Attention>())
        {
            var listed = await network.ListAsync(new("TRIAGE", need), StudyOrder.Study, false, null, default);
            Assert.Equal(
                studies.Where(study => study.Needs == need || (need, study.Name) == (Attention.Closed, "shut"))
                    .Select(study => ($"triage {study.Name}", study.Needs)).Order(),
                listed.Select(each => (each.Study.Name, each.Study.Needs())));
        }

        var overview = await network.OverviewAsync(1_000, ["triage confirmed"], default);
        var inMemory = NetworkOverview.Of(
            await network.ListAsync(new(), StudyOrder.Study, false, null, default), overview.At, ["triage confirmed"]);
        Assert.Equal(inMemory.Counts.OrderBy(count => count.Key), overview.Counts.OrderBy(count => count.Key));
        Assert.Equal(Lists(inMemory), Lists(overview));
        Assert.Contains(new("Tardy", 2, 2, "9"), overview.LateSites);
        Assert.Contains(overview.Signals, signal => signal.Study.Name == "triage confirmed");
        Assert.DoesNotContain(overview.Signals, signal => signal.Study.Name == "triage refuted");

        static string Lists(NetworkOverview overview) =>
            JsonSerializer.Serialize(new { overview.Signals, overview.Near, overview.LateSites });
    }

    [Fact]
    public async Task The_table_and_the_grid_search_sort_and_page()
    {
        var numbers = Enumerable.Range(0, 40).ToList();
        await site.LoadAsync(
            "study,product,outcome,limit\n"
                + string.Join('\n', numbers.Select(n => $"paged-{n:00},Drug {n / 2:00},Event {n:00},500")),
            Header + string.Join('\n', numbers.Select(n => $"paged-{n:00},1,,{(n == 39 ? 200 : n)},100")));
        await using var tab = await site.VisitAsync("/", "viewer");
        await tab.Field("Search").FillAsync("PAGED-");
        await tab.Field("Search").PressAsync("Enter");
        await tab.ShowsAsync("1 to 25 of 40 studies");
        await FirstIsAsync("paged-39");

        await tab.FollowAsync("Observed", "#table");
        await tab.FollowAsync("Next", "#table");
        await FirstIsAsync("paged-14");
        await tab.Page.Locator("#table [aria-sort=descending] a").ClickAsync();
        await FirstIsAsync("paged-00");

        await tab.ShowsAsync("1 to 15 of 20 products", "#grid");
        await tab.ShowsAsync("1 to 10 of 30 outcomes", "#grid");
        await tab.Page.Locator("#grid td a").First.ClickAsync();
        await tab.ShowsAsync("paged-39", "h1");

        await tab.Page.GotoAsync("/?q=paged-&rows=99&columns=99");
        await Assertions.Expect(tab.Page.Locator("#grid tbody th"))
            .ToHaveTextAsync(["Drug 14", "Drug 15", "Drug 16", "Drug 17", "Drug 18"]);

        Task FirstIsAsync(string name) => Assertions.Expect(tab.Page.Locator("#table tbody th").First).ToHaveTextAsync(name);
    }

    [Fact]
    public async Task Text_in_a_download_cannot_become_a_formula()
    {
        await site.LoadAsync("study,title,limit\n=1+1,@formula,20", $"{Header}=1+1,1,,1,0.125");

        Assert.StartsWith("'=1+1,'@formula,,,monitoring,1,1,0.125,8,", await RowAsync("/studies.csv?q=@formula"));
        Assert.StartsWith("'=1+1,1,1,1,,0.125,8,", await RowAsync("/study/looks.csv?name=%3D1%2B1"));

        async Task<string> RowAsync(string path) =>
            (await site.Admin.GetStringAsync(new Uri(path, UriKind.Relative))).Split("\r\n")[1];
    }
}
