using System.Xml.Linq;
using Microsoft.Playwright;

namespace Sequential.Platform.Tests;

[Collection(DashboardFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ReportTests(DashboardFixture site)
{
    [Fact]
    public async Task The_tool_saves_reports_that_need_no_server()
    {
        const string Name = "</style>Weekly/周报";
        await site.LoadAsync($"study,limit\n{Name},20", $"study,period,observed,expected\n{Name},1,9,1");
        using var folder = new TemporaryFolder();
        (await SaveAsync("--out", folder.Combine("network.html"))).Succeeded();
        (await SaveAsync(Name, "--out", folder.Combine("study.html"))).Succeeded();
        Assert.Equal(2, (await SaveAsync("unknown", "--out", folder.Combine("study.html"))).ExitCode);

        await using var tab = await site.OpenAsync("file://");
        await OpenAsync(tab, folder.Combine("network.html"));
        await tab.ShowsAsync(Name, "#signals");
        await OpenAsync(tab, folder.Combine("study.html"));
        await tab.ShowsAsync(Name, "h1");
        await tab.ShowsAsync("Verified");
        await tab.CountsAsync("figure svg", 4);

        Task<ToolResult> SaveAsync(params string[] arguments) => ToolProcess.RunAsync(
            ["report", .. arguments, "--server", site.Url], null,
            new Dictionary<string, string> { ["SEQUENTIAL_API_KEY"] = Clients.AdminKey });
    }

    [Fact]
    public async Task An_offline_analysis_writes_a_report_and_charts_inside_their_folder()
    {
        using var folder = new TemporaryFolder();
        var (plots, report) = (folder.Combine("plots"), folder.Combine("report.html"));
        var result = await ToolProcess.RunAsync(
            ["analyze", "-", "-T", "800", "-M", "1", "--json", "--plot", plots, "--report", report],
            "study,period,observed,expected\nfever,13,97,69.7\n../a<b,1,0,1\n..\\a<b,1,0,1");

        Assert.Equal(3, result.Json<List<Study>>().Count);
        Assert.Equal(12, Directory.GetFiles(plots).Length);
        Assert.Contains(
            "Critical value", XElement.Load(folder.Combine("plots", "fever-llr.svg")).Value, StringComparison.Ordinal);

        await using var tab = await site.OpenAsync("file://");
        await OpenAsync(tab, report);
        await tab.ShowsAsync("97 against 69.70", "#signals");
        await tab.ShowsAsync("4.760"); // 69.7 - 97 + 97 ln(97 / 69.7)
        await tab.CountsAsync(".charts figure svg", 12);
    }

    [Fact]
    public async Task The_weekly_report_has_every_review_and_can_be_saved_or_printed()
    {
        await site.LoadAsync("study,limit\nminuted,20", "study,period,observed,expected\nminuted,1,9,1");
        await site.Admin.PostAsync("studies/minuted/reviews", """{"status": "under-review", "note": "Charts asked for"}""");
        await site.Admin.PostAsync("studies/minuted/reviews", """{"status": "refuted", "note": "A coding change"}""");
        await using var tab = await site.VisitAsync("/", "viewer");
        await tab.FollowAsync("Weekly report");

        await Assertions.Expect(tab.Page.Locator("#reviews tr:has-text('minuted')"))
            .ToContainTextAsync(["A coding change", "Charts asked for"]);
        await tab.ShowsAsync(Callers.AdminKeyPrefix, "#reviews");
        await tab.Page.EvaluateAsync("() => { window.print = () => document.title = 'Printed' }");
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Print" }).ClickAsync();
        await Assertions.Expect(tab.Page).ToHaveTitleAsync("Printed");

        var saved = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.GetByText("Save as a file").ClickAsync());
        Assert.Equal("sequential-report.html", saved.SuggestedFilename);
        Assert.Contains("Charts asked for", await File.ReadAllTextAsync(await saved.PathAsync()), StringComparison.Ordinal);
    }

    private static async Task OpenAsync(Tab tab, string path)
    {
        await tab.Page.GotoAsync(new Uri(path).AbsoluteUri);
        await tab.CountsAsync("script, form, a[href], [src]", 0);
        await tab.ShowsAsync("not proof of harm");
        await Assertions.Expect(tab.Page.Locator(".facts").First).ToHaveCSSAsync("display", "grid");
    }
}
