using System.Net;
using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class ImportTests(ApiFixture api) : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly HttpClient _http = api.Server.Http;

    [Theory]
    [InlineData("poisson", "--sites", "3")]
    [InlineData("binomial", "--ratio", "2", "--boundary", "spending", "--limit", "80")]
    [InlineData("conditional", "--historical-events", "40", "--history", "fixed-period", "--limit", "30")]
    public async Task Analyze_and_the_server_give_identical_looks_and_a_second_import_changes_nothing(
        string model, params string[] options)
    {
        (await ToolProcess.RunAsync(["simulate", "--studies", "6", "--periods", "15", "--seed", "7", "--elevated", "0.5",
            "--rr", "3", "--out", _folder.Path, "--model", model, .. options])).Succeeded();
        var (studies, reports) = (Renamed("studies.csv"), Renamed("reports.csv"));

        var offline = (await ToolProcess.RunAsync("analyze", reports, "--studies", studies, "--json")).Json<List<Study>>();
        (await api.Server.RunAsync("studies", "add", studies)).Succeeded();
        var first = (await api.Server.RunAsync("import", reports, "--json")).Json<ImportedReports>();
        var second = (await _http.PostAsync("imports", File.ReadAllText(reports), "text/csv")).As<ImportedReports>();

        Assert.InRange(first.Signals, 2, 4);
        Assert.Equal((0, 0, first.Added), (second.Added, second.Revised, second.Unchanged));
        Assert.Equal(6, offline.Count);
        foreach (var study in offline)
        {
            var looks = await api.Server.LooksAsync(study.Name);
            var live = (await _http.AskAsync($"studies/{study.Name}/figures")).As<Study>() with { Looks = looks };

            // A server gives this in its discoveries.
            var alone = study with { QValue = null };
            Assert.Equal(JsonSerializer.Serialize(alone), JsonSerializer.Serialize(live));
        }

        string Renamed(string file) => Write(file, File.ReadAllText(_folder.Combine(file)).Replace("sim-", $"{model}-"));
    }

    [Fact]
    public async Task Faults_of_the_file_and_of_its_studies_are_listed_together_by_line_and_nothing_is_stored()
    {
        await _http.PostAsync("imports/studies", "study,limit,sites\nchecked,20,\nsited,20,A\n", "text/csv");
        var file = Write("bad.csv", """
            Study,Week,Site,Events,expected
            checked,1,,1,1
            checked,2,,<11,1
            sited,1,Z,1,1
            sited,1,A,2,1
            ghost,1,,1,1
            ghost,2,,1,1
            """);
        string[] import = ["import", file, "--column", "period=Week", "--column", "observed=Events"];

        var refused = await api.Server.RunAsync(import);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Matches(
            @"(?s)line 3, column Events: .*line 4, column Site: 'Z' is not listed.*"
                + "line 6, column Study: No study named 'ghost'.*all 2 rows",
            refused.Error);
        Assert.Equal(1, (await _http.AskAsync("studies/checked")).As<Study>().Version);

        var lenient = await api.Server.RunAsync([.. import, "--skip-invalid", "--json"]);
        Assert.Equal([3, 4, 6], lenient.Json<ImportedReports>().Skipped.Select(problem => problem.Line));
        Assert.Contains("skipped: ", lenient.Error);
        Assert.Equal(2, (await _http.AskAsync("studies/sited")).As<Study>().Observed);
    }

    [Fact]
    public async Task A_studies_file_with_one_impossible_design_registers_none()
    {
        var answer = await _http.PostAsync(
            "imports/studies", "study,limit,min_events\npossible,20,4\nnot possible,1,10\n", "text/csv");

        Assert.Equal(HttpStatusCode.BadRequest, answer.Status);
        Assert.StartsWith("line 3, ", answer["detail"].GetString());
        Assert.Equal(HttpStatusCode.NotFound, (await _http.AskAsync("studies/possible")).Status);
    }

    [Fact]
    public async Task A_dry_run_shows_what_would_be_added_revised_and_signalled()
    {
        await _http.PostAsync("imports/studies", "study,limit\ndry,20\n", "text/csv");
        await _http.PostAsync("imports?study=dry&cumulative", "period,observed,expected\n1,1,1\n2,2,2\n", "text/csv");
        const string Totals = "period,observed,expected\n1,1,1\n2,3,2\n3,14,3\n";
        string[] import = ["import", "-", "--study", "dry", "--cumulative", "--json", "--server", api.Server.Url];

        var preview = (await ToolProcess.RunAsync([.. import, "--dry-run"], Totals)).Json<ImportedReports>();
        Assert.Equivalent(new StudyReceipt("dry", 1, 1, 1, 0, 1, new(3, "3"), StudyStatus.Signal, 6), preview.Studies.Single());
        Assert.Equal(4, (await _http.AskAsync("studies/dry")).As<Study>().Version);

        Assert.Equivalent(preview.Studies, (await ToolProcess.RunAsync(import, Totals)).Json<ImportedReports>().Studies);
    }

    [Fact]
    public async Task Strata_exposure_and_extraction_times_come_through_a_file()
    {
        await _http.PostAsync("imports/studies", "study,limit,baseline_rates\ndoses,20,young=0.001; old=0.01\n", "text/csv");
        const string Header = "study,period,stratum,observed,exposed,completeness,extracted_at\n";

        await _http.PostAsync(
            "imports", Header + "doses,2024-01,young,1,1000,1,2024-03-01\ndoses,2024-01,old,2,400,0.5,2024-03-01\n", "text/csv");
        var older = await _http.PostAsync("imports", Header + "doses,2024-01,old,0,400,0.2,2024-02-01\n", "text/csv");

        var study = (await _http.AskAsync("studies/doses")).As<Study>();
        Assert.Equal((1, 3, 3m), (older["stale"].GetInt32(), study.Observed, study.Expected));
    }

    [Fact]
    public async Task A_file_without_periods_is_given_one_and_its_events_may_be_dated_by_onset()
    {
        var studies = Write("onset.csv", "study,limit,events_by,risk_window\nonset,40,onset,1-21\n");
        var rates = Write("rates.csv", "Incidence per million person-days\noutcome,5–11,12–17\nonset,1 (0.5 to 2),2 (1 to 4)\n");
        var week = Write("week.csv", "study,stratum,first,second,observed\nonset,5-11,600000,400000,3\n");
        string[] import = ["import", week, "--column", "doses=first+second"];

        (await api.Server.RunAsync("studies", "add", studies, "--baseline-rates", rates)).Succeeded();
        var refused = await api.Server.RunAsync(import);
        (await api.Server.RunAsync([.. import, "--period", "2024-W10"])).Succeeded();
        (await api.Server.RunAsync([.. import, "--period", "2024-W11"])).Succeeded();

        var study = (await _http.AskAsync("studies/onset")).As<Study>();
        Assert.Contains("give --period", refused.Error);
        Assert.Equal((EventsBy.Onset, 6, 3m + 7 + 3), (study.EventsBy, study.Observed, study.Expected));
    }

    [Fact]
    public async Task Warnings_reach_the_sender_on_every_route_and_strict_stores_nothing()
    {
        await _http.PostAsync("imports/studies", "study,limit\ndoubted,20\n", "text/csv");
        var file = Write("typo.csv", "study,year,week,site,observed,expected,memo\ndoubted,2025,53,N,3,2500,x\n");
        string[] import = ["import", file, "--column", "period=year+week", "--weeks", "mmwr", "--where", "site=N"];
        const string Body = """{"weeks":"mmwr","reports":[{"period":"2025-W52","site":"S","observed":3,"expected":2500}]}""";

        var preview = await api.Server.RunAsync([.. import, "--dry-run"]);
        var strict = await api.Server.RunAsync([.. import, "--strict", "--allow", "leap"]);
        var strictPost = await _http.PostAsync("studies/doubted/reports?strict", Body);
        var future = await _http.PostAsync("studies/doubted/reports", Body.Replace("2025", "2205"));
        Assert.Equal(1, (await _http.AskAsync("studies/doubted")).As<Study>().Version);
        var receipt = (await _http.PostAsync("studies/doubted/reports?allow=leap", Body)).As<Receipt>();

        Assert.Matches("^note: .*'memo'.\nwarning: .*line 2: Study 'doubted': This report alone", preview.Error);
        Assert.Matches(
            "(?s)Periods: 2025-W53\nSites: +N\n.*Totals: +3 observed, 2,500 expected.*New site in 'doubted'", preview.Output);
        Assert.Equal((2, HttpStatusCode.BadRequest), (strict.ExitCode, strictPost.Status));
        Assert.Contains("--allow expected", strict.Error);
        Assert.Equal(["reports[0].period"], future.Fields);
        Assert.Equal(
            ("S", "expected", 0), (receipt.NewSites.Single(), receipt.Warnings.Single().Check, receipt.Warnings[0].Report));
    }

    [Fact]
    public async Task Several_ratios_and_MMWR_weeks_are_stored_and_verify()
    {
        await _http.PostAsync("imports/studies", "study,limit,model,ratio,boundary\ngroups,40,binomial,1,spending\n", "text/csv");

        await _http.PostAsync(
            "imports?study=groups&weeks=mmwr", "period,cases,controls,ratio\n2025-W53,6,4,4\n2025-W53,5,5,3\n", "text/csv");

        Assert.True((await _http.AskAsync("studies/groups/verification")).As<Verification>().Ok);
        Assert.Equal(4.5m, (await _http.AskAsync("studies/groups/what-if?alpha=0.01")).As<WhatIfResult>().Study.Expected);
        Assert.Equal(
            2, (await _http.AskAsync("studies/groups/explanation")).As<Explanation>().Reports.Single().Report.Groups!.Count);
    }

    public void Dispose() => _folder.Dispose();

    private string Write(string name, string content)
    {
        File.WriteAllText(_folder.Combine(name), content);
        return _folder.Combine(name);
    }
}
