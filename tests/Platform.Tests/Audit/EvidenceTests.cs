using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(AuditFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class EvidenceTests(AuditFixture servers)
{
    private readonly INode _server = servers.Moved.Server;

    [Fact]
    public async Task Data_move_from_an_embedded_server_with_hashes_times_and_identities_intact()
    {
        var moved = (await _server.RunAsync("export", "--out", "-")).Succeeded().Split('\n').ToHashSet();
        Assert.Subset(moved, File.ReadAllLines(AuditFixture.Export)[1..^1].ToHashSet());
        Assert.Subset(moved, File.ReadAllLines(servers.Move)[1..^1].ToHashSet());

        // By time, which is not the order of their names.
        var signals = (await _server.Http.AskAsync("signals?asOf=2025-01-01")).As<Page<Signal>>().Items;
        Assert.Equal(["MMR/fever", "Guillain-Barré"], signals.Select(signal => signal.Study));
        Assert.Equal((await servers.Embedded.Http.AskAsync("signals")).As<Page<Signal>>().Items, signals);

        var next =
            await _server.Http.PostAsync("studies/long/reports", """{"reports":[{"period":2501,"observed":1,"expected":1}]}""");
        Assert.Equal(2_504, next.As<Receipt>().Version);
        var verified = (await _server.RunAsync("verify", "--against", servers.Move, "--json")).Json<Verification>();
        Assert.Equal((true, true, 5), (verified.Ok, verified.ReadModel, verified.Anchors));
    }

    [Fact]
    public async Task A_restore_can_be_repeated_but_refuses_other_history_and_a_faulty_export()
    {
        Assert.True((await servers.Embedded.RunAsync("restore", servers.Move, "--json")).Json<Restored>().Duplicate);

        var text = await File.ReadAllTextAsync(AuditFixture.Export);
        Assert.Equal(HttpStatusCode.Conflict, (await _server.Http.PostAsync("admin/restore", text)).Status);
        var faulty =
            await _server.Http.PostAsync("admin/restore", text.Replace("key:south", "key:north", StringComparison.Ordinal));
        Assert.Equal(HttpStatusCode.BadRequest, faulty.Status);
        Assert.Contains("event 4, line 20", faulty["detail"].GetString());
    }

    [Fact]
    public async Task Verify_exits_with_0_1_or_2()
    {
        var text = await File.ReadAllTextAsync(AuditFixture.Export);
        Assert.StartsWith("OK: 4 studies", (await ToolProcess.RunAsync("verify", AuditFixture.Export)).Succeeded());
        Assert.Equal(2, (await ToolProcess.RunAsync("verify", "README.md")).ExitCode);

        var faulty = await ToolProcess.RunAsync(["verify", "-", "--json"], text[..(text.Length / 2)]);
        Assert.Equal(1, faulty.ExitCode);
        Assert.False(JsonElement.Parse(faulty.Output).GetProperty("ok").GetBoolean());
        Assert.Equal("MMR/fever", JsonElement.Parse(faulty.Output).GetProperty("problems")[0].GetProperty("study").GetString());
    }

    [Fact]
    public async Task Verifying_and_rebuilding_raise_no_false_alarm_while_reports_arrive()
    {
        using var stop = new CancellationTokenSource();
        var senders = Task.WhenAll(Enumerable.Range(1, 3).Select(async sender =>
        {
            for (var week = 0; !stop.IsCancellationRequested; week++)
            {
                var study = $"studies/live-{sender}-{week / 10}";
                await _server.Http.PutAsync(study, """{"design":{"limit":20}}""");
                (await _server.Http.PostAsync(
                    $"{study}/reports", $$"""{"reports":[{"period":{{week}},"observed":3,"expected":1}]}""")).As<Receipt>();
            }
        }));

        for (var round = 0; round < 2; round++)
        {
            Assert.Empty((await VerifyAsync(_server.Http)).Problems);
            Assert.True(
                (await _server.Http.PostAsync("admin/rebuild", "")).As<Rebuilt>() is { Repaired: 0, Removed: 0, Problems: [] });
        }

        await stop.CancelAsync();
        await senders;
        Assert.Empty((await VerifyAsync(_server.Http)).Problems);
    }

    [Fact]
    public async Task Damage_to_the_read_model_is_found_and_rebuilt_and_signals_keep_their_positions()
    {
        const string Positions = "select string_agg(key || position, ',' order by position) from sequential.signals";
        var database = servers.Moved.Database;
        var before = await Sql.RunAsync(database, Positions);
        await Sql.RunAsync(database, """
            delete from sequential.studies where key = 'planned';
            update sequential.studies set version = 99 where key = 'dtap/seizure';
            update sequential.studies set study = '"nonsense"' where key = 'guillain-barré';
            update sequential.signals set signal = signal || '{"observed":1}' where key = 'mmr/fever';
            insert into sequential.signals (key, at, signal) select 'long', at, signal from sequential.signals limit 1;
            insert into sequential.studies
                select 'invented', version, status, search, updated_at, study from sequential.studies limit 1;
            """);

        Assert.Equal(
            ["DTaP/seizure", "Guillain-Barré", "invented", "long", "MMR/fever", "planned"],
            (await VerifyAsync(_server.Http)).Problems.Select(problem => problem.Study));
        Assert.Contains(
            "signal.signal.observed is 1, but should be 7",
            (await _server.Http.AskAsync("studies/mmr%2Ffever/verification")).As<Verification>().Problems[0].Message);

        Assert.True((await _server.RunAsync("rebuild", "--json")).Json<Rebuilt>() is { Repaired: 5, Removed: 1 });
        Assert.Empty((await VerifyAsync(_server.Http)).Problems);
        Assert.Equal(before, await Sql.RunAsync(database, Positions));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1_000)]
    public async Task An_export_that_breaks_off_fails_and_leaves_the_older_file(int bytesOwed)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder.Combine("export.jsonl"), "older");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var running = ToolProcess.RunAsync(
            "export", "--out", folder.Combine("export.jsonl"), "--server", $"http://{listener.LocalEndpoint}");
        using (var client = await listener.AcceptTcpClientAsync())
        {
            var part = File.ReadLines(AuditFixture.Export).First() + "\n";
            await client.Client.ReceiveAsync(new byte[4_096]);
            await client.Client.SendAsync(
                Encoding.UTF8.GetBytes($"HTTP/1.1 200 OK\r\nContent-Length: {part.Length + bytesOwed}\r\n\r\n{part}"));
        }

        Assert.Equal(3, (await running).ExitCode);
        Assert.Equal("older", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public async Task The_manuals_python_checks_the_chain()
    {
        var page = await File.ReadAllTextAsync(Path.Combine(ToolProcess.Checkout, "docs", "reference", "log-format.md"));
        var script = page.Split("```python\n")[1].Split("```")[0];
        var altered = servers.Files.Combine("altered.jsonl");
        await File.WriteAllLinesAsync(
            altered,
            File.ReadLines(AuditFixture.Export).Select(line => line.Replace("key:south", "key:north", StringComparison.Ordinal)));

        Assert.Equal("35 events chain\n", await PythonAsync(AuditFixture.Export));
        Assert.Equal("bad event: MMR/fever 4\n", await PythonAsync(altered));

        async Task<string> PythonAsync(string export)
        {
            var python = await new Launch("python3", servers.Files.Path).RunAsync(["-c", script, export]);
            return python.Output + python.Error;
        }
    }

    private static async Task<Verification> VerifyAsync(HttpClient http)
    {
        await using var export = await http.GetStreamAsync(new Uri("export?readModel", UriKind.Relative));
        using var check = new ExportCheck(new(), new());
        return (await check.RunAsync(Line.ReadAllAsync(export, default))).Value!;
    }
}
