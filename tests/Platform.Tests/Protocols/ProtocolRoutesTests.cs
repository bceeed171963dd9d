using System.Net;
using System.Text;
using static Sequential.Platform.Tests.SentProtocols;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class ProtocolRoutesTests(ApiFixture api)
{
    private const string Amending = "?reason=The+committee+asked";
    private const string Rash = "  rash: {risk_window: 1-2}\ncomparators:";

    private HttpClient Http => api.Server.Http;

    [Fact]
    public async Task A_protocol_is_registered_once_and_grows_without_a_reason()
    {
        var yaml = Yaml("grows");
        Assert.Equal(3, (await Http.SendProtocolAsync(yaml, "?dryRun=true")).As<RegisteredProtocol>().Studies.Added);
        (await Http.AskAsync("protocols/grows")).Is(HttpStatusCode.NotFound, "No protocol named 'grows'");

        var first = (await Http.SendProtocolAsync(yaml)).As<RegisteredProtocol>();
        var again = (await Http.PostAsync("protocols", $"# A comment\n{yaml}", "application/yaml")).As<RegisteredProtocol>();
        var grown = (await Http.SendProtocolAsync(yaml.Replace("comparators:", Rash))).As<RegisteredProtocol>();

        Assert.Equal(
            [(1, 3, 0), (1, 0, 3), (2, 3, 3)],
            new[] { first, again, grown }.Select(one => (one.Version, one.Studies.Added, one.Studies.Unchanged)));
        Assert.Equal([80, 160, 40, 80, 40, 80], (await Http.SeasonAsync("GROWS")).Select(study => study.Design.Limit));
        Assert.Contains(
            (await Http.AskAsync("protocols")).As<List<ProtocolSummary>>(), one => one is { Name: "grows", Studies: 6 });
        Assert.Equal(6, (await Http.AskAsync("protocols/grows/plan"))["studies"].GetArrayLength());
    }

    [Fact]
    public async Task A_change_takes_a_reason_and_reaches_every_study()
    {
        var yaml = Yaml("changes");
        var changed = yaml.Replace("[North]", "[North, South]").Replace("[all, 1, 2]", "[all, 2]")
            .Replace("{risk_window", "{title: High fever, risk_window");
        await Http.SendProtocolAsync(yaml);

        (await Http.SendProtocolAsync(changed)).Is(HttpStatusCode.Conflict, "sites was '[North]', and is now '[North, South]'");
        Assert.True((await Http.SendProtocolAsync(changed, "?dryRun=true")).As<RegisteredProtocol>().NeedsAmendment);
        Assert.All(await Http.SeasonAsync("changes"), study => Assert.Equal(1, study.Version));
        var amended = (await Http.SendProtocolAsync(changed, Amending)).As<RegisteredProtocol>();

        Assert.Equal((2, 2), (amended.Version, amended.Studies.Edited));
        Assert.All(await Http.SeasonAsync("changes"), study =>
        {
            Assert.Equal(["North", "South"], study.Sites);
            Assert.StartsWith("High fever", study.Title);
            Assert.Equal("The committee asked", Assert.Single(study.Corrections).Reason);
        });
        Assert.Equal(StudyStatus.Closed, Assert.Single(await api.Server.StudiesAsync("changes/alpha/dose-1")).Status);
        Assert.Equal("The committee asked", (await Http.AskAsync("protocols/changes")).As<ProtocolView>().Versions[1].Reason);
        Assert.True((await Http.AskAsync("protocols/changes/verification")).As<Verification>() is { Ok: true, Studies: 3 });
    }

    [Fact]
    public async Task A_limit_from_doses_follows_a_corrected_rate_as_if_it_had_always_been_right()
    {
        var doubled = Rates.Replace("fever,100", "fever,200");
        foreach (var protocol in new[] { "right", "rescaled", "by-hand" })
        {
            await Http.SendProtocolAsync(Yaml(protocol), rates: protocol == "right" ? doubled : Rates);
            await Http.PostAsync($"protocols/{protocol}/reports", Message(protocol, "a", first: 8, second: 1));
        }

        (await Http.SendProtocolAsync(Yaml("rescaled"), Amending, doubled)).As<RegisteredProtocol>();
        var byHand = await Http.PostAsync(
            "studies/by-hand%2Falpha%2Fdose-1%2Ffever%2Fhistorical/amendments",
            """{"baselineRates":[{"rate":200}],"reason":"Typo"}""");

        var right = await Http.SeasonAsync("right");
        Assert.Equal([160, 80, 80], right.Select(study => study.Design.Limit));
        Assert.Equal(right.Select(Test), (await Http.SeasonAsync("rescaled")).Select(Test));
        Assert.Equal((Test(right[1]), true), (Test(byHand.As<Corrected>().After), byHand.As<Corrected>().Retracts));
        Assert.Empty((await Http.AskAsync("protocols/rescaled/verification")).As<Verification>().Problems);

        static (double?, double?, Look?) Test(Study study) => (study.Design.Limit, study.CriticalValue, study.LastLook);
    }

    [Fact]
    public async Task More_planned_doses_amend_a_spending_limit_and_no_flat_one()
    {
        var spending = Yaml("uptake").Replace("{min_events: 3}", "{spending: wald}")
            .Replace("design:", "  self: {control_window: 3-4}\ndesign:");
        await Http.SendProtocolAsync(Yaml("flat"));
        await Http.SendProtocolAsync(spending);

        var flat = await Http.SendProtocolAsync(Yaml("flat").Replace("400000", "800000"), Amending);
        var both = await Http.SendProtocolAsync(
            spending.Replace("400000", "800000"), Amending, Rates.Replace("fever,100", "fever,150"));

        flat.Is(HttpStatusCode.BadRequest, "Only a spending boundary's limit can change");
        Assert.Equal(6, both.As<RegisteredProtocol>().Studies.Edited);
        var studies = await Http.SeasonAsync("uptake");
        Assert.Equal([240, 720, 120, 360, 120, 360], studies.Select(study => study.Design.Limit));
        Assert.All(studies, study => Assert.Equal(2, study.Corrections.Count));
        Assert.Empty((await Http.AskAsync("protocols/uptake/verification")).As<Verification>().Problems);
    }

    [Fact]
    public async Task What_one_study_cannot_take_leaves_the_protocol_and_every_study_as_they_were()
    {
        var yaml = Yaml("whole");
        await Http.SendProtocolAsync(yaml);
        await Http.PutAsync("studies/clash%2Falpha%2Fdose-2%2Ffever%2Fhistorical", """{"design":{"limit":7}}""");

        var redesigned = await Http.SendProtocolAsync(
            yaml.Replace("min_events: 3", "min_events: 4").Replace("comparators:", Rash), Amending);
        var clashing = await Http.SendProtocolAsync(Yaml("clash"));
        var unread = await Http.PostAsync("protocols", Yaml("unread").Replace("rates.csv", "absent.csv"), "application/yaml");

        redesigned.Is(HttpStatusCode.BadRequest, "min_events was fixed");
        clashing.Is(HttpStatusCode.BadRequest, "registered with");
        Assert.Equal(HttpStatusCode.BadRequest, unread.Status);
        Assert.Equal(1, (await Http.AskAsync("protocols/whole")).As<ProtocolView>().Version);
        Assert.Equal(3, (await api.Server.StudiesAsync("whole/")).Count);
        Assert.Single(await api.Server.StudiesAsync("clash/"));
        Assert.Equal(HttpStatusCode.NotFound, (await Http.AskAsync("protocols/clash")).Status);
    }

    [Fact]
    public async Task An_amendment_that_was_cut_off_is_finished_by_sending_it_again()
    {
        var node = (LocalNode)api.Server;
        var changed = new ProtocolRequest(Yaml("cut").Replace("[North]", "[North, South]"), Reason: "South joined");
        await Http.SendProtocolAsync(Yaml("cut"));
        var stored = (await node.Get<ProtocolStore>().FindAsync("cut", default)).Value!;
        var sent = (await node.Get<ProtocolRegistration>().ExpandAsync(changed, default)).Value!;

        // What a crash leaves: the version is on record, and has reached one study.
        var content = new ProtocolRevision(stored, sent, changed).ToContent();
        await node.Get<ProtocolLog>().AppendAsync(ProtocolEvent.After(stored.Last, "cut", content, "ana", DateTimeOffset.UtcNow));
        await Http.PostAsync(
            "studies/cut%2Falpha%2Ffever%2Fhistorical/amendments", """{"addSites":["South"],"reason":"South joined"}""");
        Assert.False((await Http.AskAsync("protocols/cut")).As<ProtocolView>().IsApplied);
        var finished = (await Http.SendProtocolAsync(changed.Text!)).As<RegisteredProtocol>();

        Assert.Equal((2, 2, 1), (finished.Version, finished.Studies.Edited, finished.Studies.Unchanged));
        Assert.All(await Http.SeasonAsync("cut"), study => Assert.Equal("South joined", Assert.Single(study.Corrections).Reason));
        Assert.True((await Http.AskAsync("protocols/cut")).As<ProtocolView>().IsApplied);
    }

    [Fact]
    public async Task Several_files_are_one_import_whose_rows_find_their_studies()
    {
        const string Header = "product,dose,outcome,site,period,observed,doses\n";
        var first = ("file", "north/1.csv", Header + "alpha,1,fever,North,2025-W02,2,20000");
        var second = ("file", "north/2.csv", Header + "alpha,2,fever,North,2025-W02,1,10000");
        await Http.SendProtocolAsync(Yaml("files"));

        var refused = await Http.PostFormAsync(
            "protocols/files/imports", first, ("file", "bad.csv", Header + "alpha,1,fevre,North,2025-W02,2,1"));
        var imported = (await Http.PostFormAsync("protocols/files/imports", first, second)).As<ImportedReports>();
        var again = (await Http.PostFormAsync("protocols/files/imports", second, first)).As<ImportedReports>();

        refused.Is(HttpStatusCode.BadRequest, "bad.csv");
        Assert.Equal((3, imported.Id, 3), (imported.Added, again.Id, again.Unchanged));
        Assert.Equal(
            [(3, 3m), (2, 2m), (1, 1m)], (await Http.SeasonAsync("files")).Select(study => (study.Observed, study.Expected)));
        Assert.Equal(3, (await api.Server.WithdrawAsync(imported.Id!)).As<CorrectedStudies>().Withdrawn);
    }

    [Fact]
    public async Task A_submission_reaches_all_its_studies_or_none_and_the_season_closes_whole()
    {
        await Http.SendProtocolAsync(Yaml("json"));

        var negative = await Http.PostAsync("protocols/json/reports", Message("json", "a", first: 5, second: -1));
        var toStudy = await Http.PostAsync(
            "studies/json%2Falpha%2Ffever%2Fhistorical/reports",
            Message("json", "a", 1, 1).Replace("\"protocol\": \"json\",", ""));
        (await Http.PostAsync("protocols/json/reports", Message("json", "a", first: 2, second: 1))).As<ImportedReports>();
        var closed = (await Http.PostAsync("protocols/json/close", """{"reason":"The season is over"}""")).As<List<Study>>();

        var withOnsets = Message("json", "b", 1, 1).Replace("\"reports\"", "\"onsets\": [], \"reports\"");
        (await Http.PostAsync("protocols/json/reports", withOnsets)).Is(HttpStatusCode.BadRequest, "belong to one study");
        negative.Is(HttpStatusCode.BadRequest, "reports[1].observed");
        toStudy.Is(HttpStatusCode.BadRequest, "names a protocol");
        Assert.Equal([3, 2, 1], closed.Select(study => study.Observed));
        Assert.All(closed, study => Assert.Equal(StudyStatus.Closed, study.Status));
        Assert.Equal(3, (await Http.PostAsync("protocols/json/close", """{"reason":"Again"}""")).As<List<Study>>().Count);
    }

    [Fact]
    public async Task A_protocol_survives_export_and_restore_and_a_change_to_its_record_is_found()
    {
        await Http.SendProtocolAsync(Yaml("kept"));
        var older = await ExportAsync();
        await Http.SendProtocolAsync(Yaml("kept").Replace("[North]", "[North, South]"), Amending);
        var export = await ExportAsync();
        await using var other = await LocalNode.StartAsync(await Shared.DatabaseAsync());

        (await other.Http.PostAsync("admin/restore", export, "application/x-ndjson")).As<Restored>();

        Assert.True((await other.Http.PostAsync("admin/restore", export, "application/x-ndjson")).As<Restored>().Duplicate);
        Assert.Equal($"{(await Http.AskAsync("protocols/kept")).Json}", $"{(await other.Http.AskAsync("protocols/kept")).Json}");
        var resent = await other.Http.SendProtocolAsync(Yaml("kept").Replace("[North]", "[North, South]"));
        Assert.Equal(3, resent.As<RegisteredProtocol>().Studies.Unchanged);
        Assert.Empty(await FaultsAsync(export, against: older));
        Assert.Contains("does not match its hash", await FaultsAsync(export.Replace("min_events: 3", "min_events: 4"), older));
        Assert.Contains("lacks event 4", await FaultsAsync(older, against: export));
        var withoutAmendment = export.Split('\n').Where((_, line) => line is not (3 or 4));
        Assert.Contains("trailer's hash", await FaultsAsync(string.Join('\n', withoutAmendment), older));

        Task<string> ExportAsync() => Http.GetStringAsync(new Uri("protocols/kept/export", UriKind.Relative));
    }

    private static async Task<string> FaultsAsync(string export, string against)
    {
        var anchors = new Anchors();
        await anchors.AddAsync(new MemoryStream(Encoding.UTF8.GetBytes(against)), "older", new());
        using var check = new ExportCheck(anchors, new());
        var verdict = await check.RunAsync(Line.ReadAllAsync(new MemoryStream(Encoding.UTF8.GetBytes(export)), default));
        return string.Join('\n', verdict.Value!.Problems);
    }
}
