using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>The season of examples/season, through the tool alone.</summary>
[Trait("Pace", "Slow")]
public sealed class ExampleSeasonTests
{
    private const string ProtocolPath = "examples/season/protocol.yaml";
    private const string Extractions = "examples/season/extractions";
    private const string Protocol = "autumn-2025";
    private const string Planted = "autumn-2025/alpha/dose-2/myocarditis/historical";

    private static readonly string[] Weeks =
        [.. Directory.GetDirectories(Path.Combine(ToolProcess.Checkout, Extractions)).Order()];

    [Fact]
    public async Task It_runs_to_its_planted_signal_and_its_close_with_the_same_looks_offline_and_on_a_server()
    {
        using var folder = new TemporaryFolder();
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        Assert.Contains("64 added", (await server.RunAsync("studies", "add", ProtocolPath)).Succeeded());

        Assert.Equal(0, await CycleAsync(Weeks[..2]));
        Assert.Equal(5, await CycleAsync([Path.Combine(Weeks[2], "west.csv"), Path.Combine(Weeks[2], "north.csv")]));
        Assert.Equal(4, await CycleAsync(Weeks[2..5]));
        var versions = (await server.Http.SeasonAsync(Protocol)).Select(study => study.Version).ToList();
        (await server.RunAsync(["import", .. Weeks[2..5], "--protocol", Protocol])).Succeeded();
        Assert.Equal(versions, (await server.Http.SeasonAsync(Protocol)).Select(study => study.Version));

        Assert.Equal(4, await CycleAsync(Weeks[5..]));
        var offline = await ToolProcess.RunAsync(
            "cycle", Extractions, "--protocol", ProtocolPath, "--offline", "--out", folder.Combine("offline"));
        var brief = (await server.RunAsync("report", "--protocol", Protocol, "--out", "-")).Succeeded();
        Assert.Contains("New signal: autumn-2025/alpha/myocarditis/self", offline.Output);
        Assert.Contains("Myocarditis after Vaccine A, dose 2: most in 12-29 M, on days 2 to 5", brief);
        Assert.Equal(brief, await File.ReadAllTextAsync(folder.Combine("offline", "brief.html")));
        foreach (var study in (await ToolProcess.RunAsync("analyze", Extractions, "--protocol", ProtocolPath, "--json"))
            .Json<Study[]>())
        {
            Assert.Equal(
                study.Looks, (await server.Http.AskAsync($"studies/{Uri.EscapeDataString(study.Name)}/looks")).As<Look[]>());
            Assert.NotEqual(StudyStatus.Monitoring, study.Status);
        }

        (await server.RunAsync("studies", "review", Planted, "--status", "confirmed", "--note", "Seen in <b>three</b> sites"))
            .Succeeded();
        var closed =
            (await server.RunAsync("studies", "close", "--protocol", Protocol, "--reason", "Over", "--json")).Json<Study[]>();
        var final = (await server.RunAsync("report", "--protocol", ProtocolPath, "--out", "-")).Succeeded();
        Assert.All(closed, study => Assert.Equal(StudyStatus.Closed, study.Status));
        Assert.Contains("The season is closed.", final);
        Assert.Contains("Seen in &lt;b&gt;three&lt;/b&gt; sites", final);
        Assert.Equal(64, (await server.RunAsync("verify", "--protocol", Protocol, "--json")).Json<Verification>().Studies);

        async Task<int> CycleAsync(string[] files) =>
            (await server.RunAsync(["cycle", .. files, "--protocol", ProtocolPath, "--out", folder.Combine("server")])).ExitCode;
    }

    [Fact]
    public async Task A_site_whose_events_have_vanished_holds_its_cycle_back_until_it_is_accepted()
    {
        using var folder = new TemporaryFolder();
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        (await server.RunAsync("studies", "add", ProtocolPath)).Succeeded();
        (await server.RunAsync(["import", .. Weeks[..2], "--protocol", Protocol])).Succeeded();
        var rows = File.ReadLines(Path.Combine(Weeks[2], "north.csv")).Select(line => line.Split(','))
            .Select(cells => string.Join(',', cells[7] == "observed" ? cells : [.. cells[..7], "0", .. cells[8..]]));
        await File.WriteAllLinesAsync(folder.Combine("north.csv"), rows);
        string[] third = [folder.Combine("north.csv"), Path.Combine(Weeks[2], "south.csv"), Path.Combine(Weeks[2], "west.csv")];
        string[] flags = ["--protocol", ProtocolPath, "--out", folder.Combine("out"), "--json"];

        var held = await server.RunAsync(["cycle", .. third, .. flags]);
        var offline = await ToolProcess.RunAsync(["cycle", .. Weeks[..2], .. third, .. flags, "--offline"]);
        var brief = await File.ReadAllTextAsync(folder.Combine("out", "brief.html"));
        var accepted = await server.RunAsync(["cycle", .. third, .. flags, "--accept", "North", "--reason", "Checked"]);

        Assert.Equal(
            [(6, "2025-09-13"), (6, "2025-09-13"), (0, "2025-09-20")], new[] { held, offline, accepted }.Select(CodeAndCycle));
        Assert.Contains("Flagged: North.", brief);

        static (int, string?) CodeAndCycle(ToolResult run) =>
            (run.ExitCode, JsonElement.Parse(run.Output).GetProperty("standing").GetProperty("cycle").GetString());
    }
}
