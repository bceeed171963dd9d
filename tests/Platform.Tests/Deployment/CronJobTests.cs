using k8s.Models;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class CronJobTests
{
    private static readonly string Season = Path.Combine(ToolProcess.Checkout, "examples", "season");

    [Fact]
    public async Task The_weekly_job_fails_at_once_for_a_missing_site_and_succeeds_once_its_cycle_is_tested()
    {
        var job = (await Manifests.RenderAsync("cycle")).All<V1CronJob>().Single().Spec.JobTemplate.Spec;
        var container = job.Template.Spec.Containers.Single();
        await using var server = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        (await server.RunAsync("studies", "add", Path.Combine(Season, "protocol.yaml"))).Succeeded();
        using var volume = new TemporaryFolder();
        File.Copy(Path.Combine(Season, "protocol.yaml"), volume.Combine("protocol.yaml"));
        Directory.CreateDirectory(volume.Combine("inbox"));

        Deliver("2025-09-06", "north.csv");
        Assert.Contains((await RunAsync()).ExitCode, job.PodFailurePolicy.Rules.Single().OnExitCodes.Values.Cast<int>());

        foreach (var week in Directory.GetDirectories(Path.Combine(Season, "extractions")).Order().Take(9))
        {
            Deliver(Path.GetFileName(week), "north.csv", "south.csv", "west.csv");
        }

        (await RunAsync()).Succeeded();
        Assert.NotEmpty((await server.Http.AskAsync("signals")).As<Page<Signal>>().Items);
        Assert.True(File.Exists(volume.Combine("reports", "brief.html")));

        void Deliver(string week, params string[] files)
        {
            foreach (var file in files)
            {
                File.Copy(Path.Combine(Season, "extractions", week, file), volume.Combine("inbox", $"{week}-{file}"), true);
            }
        }

        Task<ToolResult> RunAsync() => new Launch(container.Command[0], volume.Path).RunAsync(
            [.. container.Command.Skip(1), .. container.Args],
            new Dictionary<string, string>
            {
                ["PATH"] = $"{Path.GetDirectoryName(ToolProcess.Executable)}:{Environment.GetEnvironmentVariable("PATH")}",
                ["SEQUENTIAL_SERVER"] = server.Url,
            });
    }
}
