namespace Sequential.Platform.Tests;

public sealed class StoredMistakeTests
{
    [Fact]
    [Trait("Pace", "Slow")]
    public async Task The_tool_puts_right_what_the_first_release_stored_and_the_record_stays_whole()
    {
        using var folder = new TemporaryFolder();
        var database = await Shared.DatabaseAsync();
        await using var server = await LocalNode.StartAsync(database);
        (await server.RunAsync("restore", Mistake.Export)).Succeeded();
        var (before, then) = (await ListAsync(server, "studies"), DateTimeOffset.UtcNow);
        Assert.Matches(
            @"Needs attention:\s+expected: .*withdraw.*\s+period: .*2204-W07", (await server.RunAsync("status")).Succeeded());

        foreach (var mistake in Mistake.All)
        {
            var looks = await ListAsync(server, $"studies/{mistake.Study}/looks");
            var study = await server.StudyAsync(mistake.Study, _ => true);
            Assert.Equal(mistake.Needs, study.NeedsAttention?[0].Kind);

            string[] narrowed = mistake.AlsoPeriod is { } period ? ["--period", period] : [];
            string[] command =
                ["studies", "withdraw", mistake.Study, $"--{mistake.Flag}", mistake.Value, .. narrowed, "--reason", "=Typo"];
            if (mistake.Study == "expected")
            {
                Assert.Matches(
                    @"(?s)2500.*Before \(completed\).*After \(signal\).*dry run",
                    (await server.RunAsync([.. command, "--dry-run"])).Succeeded());
                Assert.Equal(looks, await ListAsync(server, "studies/expected/looks"));
            }

            var corrected = (await server.RunAsync([.. command, "--json"])).Json<Corrected>();
            mistake.IsPutRightIn(await server.StudyAsync(mistake.Study, _ => true));
            Assert.Equal(corrected.After.Looks, await server.LooksAsync(mistake.Study));
            Assert.Equal(looks, await ListAsync(server, $"studies/{mistake.Study}/looks?version={study.Version}"));
        }

        var signals = (await server.Http.AskAsync("signals")).As<Page<Signal>>().Items;
        Assert.Equal(
            ["site =Typo", "age =Typo", "expected ", "period ", "period-cumulative "],
            signals.Select(signal => $"{signal.Study} {signal.Retracted?.Reason}"));
        Assert.Equal(
            [signals[1].Id, signals[0].Id],
            (await server.Http.AskAsync("retractions")).As<Page<Retraction>>().Items.Select(one => one.SignalId));
        Assert.Equal(before, await ListAsync(server, $"studies?asOf={then.UtcDateTime:O}"));
        Assert.DoesNotContain("Typo", await ListAsync(server, $"signals?asOf={then.UtcDateTime:O}"));
        Assert.Contains("Withdrew 1 report", (await server.RunAsync("explain", "expected")).Succeeded());

        // Restored elsewhere, and rebuilt here, it is the same.
        await using var other = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        (await server.RunAsync("export", "--out", folder.Combine("all.jsonl"))).Succeeded();
        (await other.RunAsync("restore", folder.Combine("all.jsonl"))).Succeeded();
        (await ToolProcess.RunAsync("verify", folder.Combine("all.jsonl"), "--against", Mistake.Export)).Succeeded();
        await Sql.RunAsync(database, "delete from sequential.retractions; delete from sequential.signals");
        Assert.Equal(1, (await server.RunAsync("verify")).ExitCode);
        (await server.RunAsync("rebuild")).Succeeded();
        (await server.RunAsync("verify")).Succeeded();
        foreach (var route in new[] { "studies", "signals", "retractions" })
        {
            Assert.Equal($"{(await server.Http.AskAsync(route))["items"]}", $"{(await other.Http.AskAsync(route))["items"]}");
        }
    }

    [Fact]
    public async Task A_listing_that_the_first_release_wrote_verifies_and_is_renewed_at_the_next_start()
    {
        var database = await Shared.DatabaseAsync();
        await using (var store = new Database(database))
        {
            await using var export = File.OpenRead(Mistake.Export);
            await new Restore(store, new(store, TimeProvider.System)).RunAsync(export, (_, _) => { }, default);
            await Sql.RunAsync(database, """
                update sequential.studies set study = study
                    - '{wouldSignalIn,corrections,evidence,dispersionCheck,atSignal,negativeControl,labelledAfterData}'::text[]
                    - 'adjusted'
                """);
            using var exports = new Exports(store, TimeProvider.System);
            using var check = new ExportCheck(new(), new());
            Assert.Empty((await exports.ReadAsync(null, readModel: true, check.RunAsync, default)).Value!.Problems);
        }

        await using var server = await LocalNode.StartAsync(database);

        var study = await server.StudyAsync("expected", _ => true);
        Assert.Equal(("2024-W08", true), (study.WouldSignalIn, study.PValue < 1e-9));
        await Eventually.TrueAsync(async () =>
            await Sql.RunAsync(database, "select count(*) from sequential.studies where study -> 'evidence' is null") == "0");
    }

    private static async Task<string> ListAsync(LocalNode server, string route) =>
        (await server.Http.AskAsync(route)).As<System.Text.Json.JsonElement>().GetRawText();
}
