using System.Net;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class NetworkCorrectionTests(ApiFixture api)
{
    private const string Reason = """{"reason":"The wrong extract"}""";

    private HttpClient Http => api.Server.Http;

    [Fact]
    public async Task An_import_is_withdrawn_whole_and_finished_if_it_was_interrupted()
    {
        string[] studies = ["whole-a", "whole-b", "whole-c"];
        await ImportAsync("imports/studies", "study,limit", studies.Select(study => $"{study},50"));
        await WeekAsync(1, 1);
        var id = await WeekAsync(2, 30);
        await WeekAsync(3, 1);
        var route = $"imports/{id}/withdrawals";

        Assert.Equal(["reason"], (await Http.PostAsync(route, "{}")).Fields);
        (await Http.PostAsync("imports/0123/withdrawals", Reason)).Is(HttpStatusCode.NotFound, "No import");
        var dry = (await Http.PostAsync($"{route}?dryRun=true", Reason)).As<CorrectedStudies>();
        Assert.Equal((true, 3, 3), (dry.DryRun, dry.Withdrawn, dry.Retracted));
        Assert.Equal(32, (await api.Server.StudyAsync("whole-b", _ => true)).Observed);

        (await Http.PostAsync("studies/whole-b/withdrawals", """{"version":4,"reason":"As far as it got"}""")).As<Corrected>();
        var done = (await api.Server.RunAsync("studies", "withdraw", "--import", id, "--reason", "Wrong", "--json"))
            .Json<CorrectedStudies>();

        Assert.Equal(["whole-a", "whole-c"], done.Studies.Select(study => study.Study));
        Assert.Equal(1, done.Unchanged);
        foreach (var study in studies)
        {
            Assert.Equal(
                [("1", 1L), ("3", 2)], (await api.Server.LooksAsync(study)).Select(look => (look.Period, look.Observed)));
        }

        (await Http.PostAsync(route, Reason)).Is(HttpStatusCode.Conflict, "done already");

        async Task<string> WeekAsync(int period, int observed)
        {
            var rows = studies.Select(study => $"{study},{period},{observed},1");
            return $"{(await ImportAsync("imports", "study,period,observed,expected", rows))["id"]}";
        }
    }

    [Fact]
    public async Task What_a_corrected_file_only_repeats_outlasts_the_withdrawal_of_the_bad_one()
    {
        const string Header = "study,period,observed,expected";
        await ImportAsync("imports/studies", "study,limit", ["was-right,50", "was-wrong,50"]);
        var bad = await ImportAsync("imports", Header, ["was-right,1,9,1", "was-wrong,1,30,1"]);
        await ImportAsync("imports", Header, ["was-right,1,9,1", "was-wrong,1,3,1"]);

        // A file that is run again is not recorded twice.
        await ImportAsync("imports", Header, ["was-right,1,9,1", "was-wrong,1,30,1"]);
        Assert.Equal(4, (await api.Server.StudyAsync("was-right", _ => true)).Version);

        var done = (await Http.PostAsync($"imports/{bad["id"]}/withdrawals", Reason)).As<CorrectedStudies>();

        var (right, wrong) =
            (await api.Server.StudyAsync("was-right", _ => true), await api.Server.StudyAsync("was-wrong", _ => true));
        Assert.Equal(
            (9, StudyStatus.Signal, 3, StudyStatus.Monitoring), (right.Observed, right.Status, wrong.Observed, wrong.Status));
        Assert.Equal((1, 0), (done.Retracted, done.Signals));
        Assert.True((await Http.AskAsync("studies/was-right/verification")).As<Verification>().Ok);
    }

    [Fact]
    public async Task A_site_is_dropped_and_another_added_in_every_study_that_lists_it()
    {
        string[] registered = ["left-a,50,Stays;Leaves", "left-b,50,Stays;leaves", "left-c,50,Stays;Other"];
        await ImportAsync("imports/studies", "study,limit,sites", registered);
        await ImportAsync("imports", "study,period,site,observed,expected", "abc".Select(study => $"left-{study},5,Stays,1,1"));

        (await Http.PostAsync("amendments", """{"dropSites":["Leaves"],"from":9,"reason":"Too late"}""")).As<CorrectedStudies>();
        var amended =
            await api.Server.RunAsync("studies", "amend", "--all", "--drop-site", "Leaves", "--from", "5", "--reason", "It left");
        (await Http.PostAsync("amendments?listing=other", """{"addSites":["Joins"],"from":6,"reason":"It joined"}"""))
            .As<CorrectedStudies>();

        Assert.Contains("2 studies corrected", amended.Succeeded());
        await ImportAsync("imports/studies", "study,limit,sites", registered);
        var studies = (await Http.AskAsync("studies?q=left-")).As<Page<Study>>()
            .Items.Where(study => study.Name.StartsWith("left-", StringComparison.Ordinal));
        Assert.Equal(
            ["1 Stays", "1 Stays", "0 Stays Other Joins"],
            studies.Select(study => $"{study.Observed} {string.Join(' ', study.Sites)}"));
    }

    private async Task<Answer> ImportAsync(string route, string header, IEnumerable<string> rows)
    {
        var answer = await Http.PostAsync(route, string.Join('\n', rows.Prepend(header)), "text/csv");
        Assert.True(answer.Status == HttpStatusCode.OK, $"{answer.Json}");
        return answer;
    }
}
