using System.Net;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class ImportLifeTests(ApiFixture api)
{
    private const string Header = ImportedFiles.Header;

    private INode Node => api.Server;

    [Fact]
    public async Task A_correction_that_was_withdrawn_by_mistake_and_imported_again_outlasts_the_bad_import()
    {
        await Node.RegisterAsync(["again-right", "again-typo"]);
        var bad = await Node.ImportAsync(Header + "again-right,1,2,9\nagain-typo,1,10,9");
        const string Correction = Header + "again-right,1,2,9\nagain-typo,1,1,9";

        (await Node.WithdrawAsync(await Node.ImportAsync(Correction))).As<CorrectedStudies>();
        await Node.ImportAsync(Correction);
        (await Node.WithdrawAsync(bad)).As<CorrectedStudies>();

        Assert.Equal([2, 1], (await Node.StudiesAsync("again-")).Select(study => study.Observed));
    }

    [Fact]
    public async Task Every_extraction_of_a_corrected_backfill_outlasts_the_bad_one()
    {
        const string Backfill = """
            period,site,extracted_at,observed,expected
            1,North,2025-01-08,1,2
            1,North,2025-01-15,2,2
            2,North,2025-01-15,1,2
            1,South,2025-01-16,3,2

            """;
        await Node.RegisterAsync(["backfill", "backfill-twin"]);
        var bad = await Node.ImportAsync(Backfill + "1,Nowhere,2025-01-16,1,2", "?study=backfill");

        await Node.ImportAsync(Backfill, "?study=backfill");
        await Node.ImportAsync(Backfill, "?study=backfill-twin");
        (await Node.WithdrawAsync(bad)).As<CorrectedStudies>();

        Assert.Equal(await Node.LooksAsync("backfill-twin"), await Node.LooksAsync("backfill"));
        Assert.True((await Node.Http.AskAsync("studies/backfill/verification")).As<Verification>().Ok);
    }

    [Fact]
    public async Task Files_that_are_sent_again_leave_the_log_as_it_was()
    {
        string[] files = [Header + "resent,1,1,9", Header + "resent,2,1,9"];
        await Node.RegisterAsync(["resent"]);

        foreach (var file in files.Concat(files))
        {
            await Node.ImportAsync(file);
        }

        Assert.Equal(5, Assert.Single(await Node.StudiesAsync("resent")).Version);
    }

    [Fact]
    public async Task A_study_that_has_an_import_twice_is_corrected_once()
    {
        await Node.RegisterAsync(["twice"]);
        var first = await Node.ImportAsync(Header + "twice,1,30,9");
        await Node.ImportAsync(Header + "twice,1,3,9");
        await Node.ImportAsync(Header + "twice,1,30,9");

        var shown = Assert.Single((await Node.WithdrawAsync(first, "?dryRun=true")).As<CorrectedStudies>().Studies);
        var done = Assert.Single((await Node.WithdrawAsync(first)).As<CorrectedStudies>().Studies);

        Assert.Equal((2, 3, true), (done.Withdrawn, done.After.Observed, done.Retracts));
        Assert.Equal(shown.After, done.After);
        Assert.True((await Node.Http.AskAsync("studies/twice/verification")).As<Verification>().Ok);
    }

    [Fact]
    public async Task A_confirmation_withdraws_only_what_its_dry_run_showed()
    {
        await Node.RegisterAsync(["shown"]);
        var id = await Node.ImportAsync(Header + "shown,1,1,9");
        var ofImport = (await Node.WithdrawAsync(id, "?dryRun=true")).As<CorrectedStudies>().Confirmation;
        var ofPeriod = (await WithdrawPeriodAsync("?dryRun=true", "null")).As<Corrected>().Confirmation;

        await Node.ImportAsync(Header + "shown,1,2,9");
        await Node.ImportAsync(Header + "shown,1,1,9");

        (await Node.WithdrawAsync(id, confirmation: ofImport)).Is(HttpStatusCode.Conflict, "dry run showed");
        (await WithdrawPeriodAsync("", $"\"{ofPeriod}\"")).Is(HttpStatusCode.Conflict, "dry run showed");
        Assert.Empty(Assert.Single(await Node.StudiesAsync("shown")).Corrections);

        ofImport = (await Node.WithdrawAsync(id, "?dryRun=true")).As<CorrectedStudies>().Confirmation;
        Assert.Equal(2, (await Node.WithdrawAsync(id, confirmation: ofImport)).As<CorrectedStudies>().Withdrawn);
        ofPeriod = (await WithdrawPeriodAsync("?dryRun=true", "null")).As<Corrected>().Confirmation;
        Assert.Equal(1, (await WithdrawPeriodAsync("", $"\"{ofPeriod}\"")).As<Corrected>().Withdrawn);

        Task<Answer> WithdrawPeriodAsync(string query, string code) =>
            Node.Http.PostAsync(
                $"studies/shown/withdrawals{query}", $$"""{"period":1,"reason":"Wrong","confirmation":{{code}}}""");
    }

    [Fact]
    public async Task Later_work_on_the_same_studies_waits_for_a_running_import_and_other_work_does_not()
    {
        await Node.RegisterAsync(["turn-a", "turn-b", "turn-c"]);
        const string First = Header + "turn-a,1,1,9\nturn-b,1,1,9";
        var id = await Node.ImportAsync(First, "?dryRun=true");
        Task<string> first, second;
        Task<Answer> withdrawal;
        await using (await DatabaseLock.TakeAsync(api.Database, "select from sequential.studies where key = 'turn-b' for update"))
        {
            first = Node.ImportAsync(First);
            await Eventually.GetAsync(() => Node.RecordAsync(id), record => record is { State: ImportState.Running, Stored: 1 });
            second = Node.ImportAsync(Header + "turn-a,1,2,9\nturn-b,2,2,9");
            withdrawal = Node.WithdrawAsync(id);
            await Eventually.GetAsync(
                () => Sql.RunAsync(api.Database, "select count(*) from sequential.turns where sequential.is_held(number)"),
                held => held == "3");

            await Node.ImportAsync(Header + "turn-c,1,7,9");
            Assert.Equal([1, 0, 7], (await Node.StudiesAsync("turn-")).Select(study => study.Observed));
        }

        await Task.WhenAll(first, second);
        Assert.Equal(2, (await withdrawal).As<CorrectedStudies>().Studies.Count);
        Assert.Equal([2, 2, 7], (await Node.StudiesAsync("turn-")).Select(study => study.Observed));
    }

    [Fact]
    public async Task Imports_are_listed_with_their_file_and_state_also_after_a_restore()
    {
        using var folder = new TemporaryFolder();
        await using var node = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        await node.RegisterAsync(["listed"]);
        await File.WriteAllTextAsync(folder.Combine("week é.csv"), Header + "listed,1,1,9");
        var kept = (await node.RunAsync("import", folder.Combine("week é.csv"), "--json")).Json<ImportedReports>().Id;
        var withdrawn = await node.ImportAsync(Header + "listed,2,1,9");
        (await node.WithdrawAsync(withdrawn)).As<CorrectedStudies>();

        var listed = (await node.RunAsync("imports", "--json")).Json<List<ImportRecord>>();
        var page = await node.Http.GetStringAsync(new Uri("/imports", UriKind.Relative));
        await using var restored = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        var export = await node.Http.GetStringAsync(new Uri("export", UriKind.Relative));
        (await restored.Http.PostAsync("admin/restore", export, "application/x-ndjson")).As<Restored>();

        Assert.Equal(
            [(withdrawn, ImportState.Withdrawn, 1, "Wrong"), (kept, ImportState.Stored, 1, null)], listed.Select(InBrief));
        Assert.Equal("week é.csv", listed[1].File);
        Assert.Contains(withdrawn, page);
        Assert.Equal(
            listed.Select(InBrief), (await restored.Http.AskAsync("imports")).As<Page<ImportRecord>>().Items.Select(InBrief));

        static (string?, ImportState, int, string?) InBrief(ImportRecord one) =>
            (one.Id, one.State, one.Stored, one.WithdrawalReason);
    }

    [Fact]
    public async Task A_file_keeps_the_id_that_the_last_release_gave_it()
    {
        using var file = new MemoryStream("study,period,observed,expected\na,1,1,1\n"u8.ToArray());

        Assert.Equal("0f6ffc08de057333", await ImportId.OfAsync(file, new(), default));
    }
}
