using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(GuardedServer.Collection)]
[Trait("Pace", "Slow")]
public sealed class ExampleClientTests(GuardedServer server)
{
    [Theory]
    [InlineData("Rscript", "client.R", "example/r")]
    [InlineData("python3", "client.py", "example/python")]
    [InlineData("sh", "client.sh", "example/curl")]
    public async Task A_client_needs_its_key_reports_once_through_a_503_and_reads_its_signal(
        string program, string file, string name)
    {
        using var anonymous = server.Client();
        await using var proxy = new DoubtfulProxy(anonymous);
        var client = new Launch(program, Path.Combine(ToolProcess.Checkout, "examples", "clients"));
        Dictionary<string, string> settings = new() { ["SEQUENTIAL_SERVER"] = proxy.Url, ["no_proxy"] = "127.0.0.1" };

        var denied = await client.RunAsync([file], settings);
        settings["SEQUENTIAL_API_KEY"] = Clients.AdminKey;
        var lines = (await client.RunAsync([file], settings)).Succeeded().Split('\n');

        Assert.Equal((1, ""), (denied.ExitCode, denied.Output));
        Assert.Contains("401", denied.Error);
        Assert.Equal(
            new Receipt { Duplicate = true, Unchanged = 2, Status = StudyStatus.Signal, Version = 4 },
            JsonSerializer.Deserialize<Receipt>(lines[0]["Receipt:".Length..], SequentialJson.Options));
        Assert.Contains("2024-W07", Assert.Single(lines, line => line.Contains(name, StringComparison.Ordinal)));
        using var admin = server.Admin;
        var study = (await admin.AskAsync($"/api/v1/studies/{Uri.EscapeDataString(name)}")).As<Study>();
        Assert.Equal((9, 2.48456m), (study.Observed, study.Expected));
    }
}
