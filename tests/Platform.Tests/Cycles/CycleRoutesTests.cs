using System.Net;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class CycleRoutesTests(ApiFixture api)
{
    private const string Header = "study,extracted_at,site,period,observed,expected";

    private HttpClient Http => api.Server.Http;

    [Theory]
    [InlineData("north", "south")]
    [InlineData("south", "north")]
    public async Task Either_order_of_the_sites_gives_what_analyze_gives_for_all_the_rows(string first, string second)
    {
        var name = $"order-{first}";
        string[] files = ["week-2.csv", $"week-3-{first}.csv", $"week-3-{second}.csv"];
        await ImportAsync("imports/studies", Case("studies.csv", name));
        await ImportAsync("imports", Case(files[0], name));
        await ImportAsync("imports", Case(files[1], name));
        var waiting = (await api.Server.RunAsync("status", "--search", name)).Succeeded();
        await ImportAsync("imports", Case(files[2], name));

        using var folder = new TemporaryFolder();
        await File.WriteAllLinesAsync(folder.Combine("studies.csv"), Case("studies.csv", name));
        await File.WriteAllLinesAsync(folder.Combine("all.csv"), files.SelectMany(file => Case(file, name)).Distinct());
        var offline = (await ToolProcess.RunAsync(
            "analyze", folder.Combine("all.csv"), "--studies", folder.Combine("studies.csv"), "--json"))
            .Json<List<Study>>()[0];
        var looks = (await Http.AskAsync($"studies/{name}/looks")).As<List<Look>>();

        Assert.Contains($"The cycle that ends on 2025-01-19 has waited for {char.ToUpperInvariant(second[0])} since", waiting);
        Assert.Equal(offline.Looks, looks);
        Assert.Equal((2, 10, 6.6m, Decision.Continue), (looks.Count, looks[1].Observed, looks[1].Expected, looks[1].Decision));
    }

    [Fact]
    public async Task One_cycle_is_released_in_many_studies_and_a_site_is_left_out_of_them()
    {
        string[] studies = ["many-a", "many-b"];
        await ImportAsync("imports/studies", ["study,limit,sites", .. studies.Select(study => $"{study},50,N; S")]);
        await ImportAsync("imports", [Header, .. studies.Select(study => $"{study},2025-01-12,N,2025-W02,1,1")]);
        await ImportAsync("imports", [Header, "many-a,2025-01-19,N,2025-W03,1,1"]);

        var released = (await api.Server.RunAsync("studies", "look", "--search", "many-", "--json")).Json<ReleasedCycle>();
        var again = await Http.PostAsync("looks?q=many-", """{"period":"2025-W02"}""");
        var leftOut = (await api.Server.RunAsync(
            "studies", "amend", "--search", "many-", "--leave-out-site", "N", "--reason", "A broken feed", "--json"))
                .Json<CorrectedStudies>();

        Assert.Equal([("many-a", 1), ("many-b", 1)], released.Studies.Select(study => (study.Study, study.After.Looks)));
        again.Is(HttpStatusCode.Conflict, "not waiting");
        Assert.Equal([(0, 0m), (0, 0m)], leftOut.Studies.Select(study => (study.After.Observed, study.After.Expected)));
    }

    [Fact]
    public async Task A_strict_import_does_not_complete_a_flagged_cycle_until_the_site_is_accepted()
    {
        await ImportAsync("imports/studies", ["study,limit,sites", "flagged,200,N; S"]);
        await ImportAsync("imports", [Header, "flagged,2025-01-12,N,2025-W02,10,10", "flagged,2025-01-12,S,2025-W02,10,10"]);
        var emptied = await ImportAsync("imports?strict=true", [Header, "flagged,2025-01-19,S,2025-W02,0,10"]);
        var last = string.Join('\n', Header, "flagged,2025-01-19,N,2025-W02,11,10");

        var held = await Http.PostAsync("imports?strict=true", last);
        var before = await api.Server.StudyAsync("flagged", _ => true);
        (await Http.PostAsync("imports?strict=true&accept=S&reason=Reviewed", last)).As<ImportedReports>();
        var after = await api.Server.StudyAsync("flagged", _ => true);

        Assert.Equal("data-quality", Assert.Single(emptied.As<ImportedReports>().Warnings).Check);
        held.Is(HttpStatusCode.BadRequest, "fell from 10 to 0");
        Assert.Equal((20, 11), (before.Observed, after.Observed));
        Assert.Equal("Reviewed", Assert.Single(DataQuality.Flags([StudyChanges.Of(after)])).AcceptedBecause);
    }

    private static string[] Case(string file, string study) =>
    [
        .. File.ReadLines(Path.Combine(ToolProcess.Checkout, "tests", "cases", "season", file))
            .Select(line => line.StartsWith("s,", StringComparison.Ordinal) ? study + line[1..] : line),
    ];

    private async Task<Answer> ImportAsync(string route, string[] lines)
    {
        var answer = await Http.PostAsync(route, string.Join('\n', lines));
        answer.As<object>();
        return answer;
    }
}
