using System.Text;

namespace Sequential.Platform.Tests;

/// <summary>A new user's first minutes. It clones HEAD, so it does not see changes that are not committed.</summary>
[Trait("Pace", "Slow")]
public sealed class DemoTests
{
    /// <summary>The first run builds the tool, on a machine that other tests keep busy.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    [Fact]
    public async Task In_a_fresh_clone_the_demo_runs_twice_duplicates_nothing_and_leaves_no_process()
    {
        Assert.True(
            Path.Exists(Path.Combine(ToolProcess.Checkout, ".git")),
            $"This test clones the repository's HEAD, but {ToolProcess.Checkout} is not a git repository.");
        using var folder = new TemporaryFolder();
        var clone = folder.Combine("my clone");
        (await new Launch("git", folder.Path).RunAsync(["clone", "--depth=1", new Uri(ToolProcess.Checkout).AbsoluteUri, clone]))
            .Succeeded();

        var first = await RunDemoAsync(clone);
        var second = await RunDemoAsync(clone);

        Assert.Matches(@"(?m)^demo-2025/alpha/dose-2/myocarditis/historical .*\bsignal\b", first.Output);
        Assert.Contains("Missing: West.", first.Output, StringComparison.Ordinal);
        Assert.Matches(@"(?m)^pediarix-fever .*\bsignal\b", first.Output);
        Assert.Matches(@"(?m)^\S*fracture\S* .*\b(monitoring|completed)\b", first.Output);
        Assert.Matches(@"(?m)^pediarix-fever .*\bsignal\b", second.Output);
        Assert.Equal(first.Studies, second.Studies);
        Assert.Equal("", (await new Launch("git", clone).RunAsync(["status", "--porcelain"])).Succeeded());
    }

    /// <summary>Gives what the demo printed, and every study with its totals and the length of its log.</summary>
    private static async Task<(string Output, string Studies)> RunDemoAsync(string clone)
    {
        var url = $"http://127.0.0.1:{FreePort.Next()}";
        using var demo = ToolProcess.Start(["--urls", url], Sdk.Offline, new(Path.Combine(clone, "scripts", "demo"), clone));
        try
        {
            var errors = demo.StandardError.ReadToEndAsync();
            var output = await ReadUntilAsync(demo.StandardOutput, "Press Ctrl-C").WaitAsync(Patience)
                ?? throw new InvalidOperationException($"The demo ended early: {await errors.WaitAsync(Patience)}");
            using var http = new HttpClient();
            var studies = await http.GetStringAsync(new Uri($"{url}/api/v1/studies"));
            Assert.Contains(url, output);
            Assert.NotEmpty(await ProcessesAsync(clone));

            (await new Launch("sh", clone).RunAsync(["-c", $"kill {demo.Id}"])).Succeeded();
            await demo.WaitForExitAsync().WaitAsync(Patience);

            Assert.Equal(0, demo.ExitCode);
            Assert.Empty(await ProcessesAsync(clone));
            return (output, studies);
        }
        finally
        {
            demo.Kill(entireProcessTree: true);
        }
    }

    private static async Task<string?> ReadUntilAsync(StreamReader reader, string last)
    {
        var text = new StringBuilder();
        while (await reader.ReadLineAsync() is { } line)
        {
            text.AppendLine(line);
            if (line.StartsWith(last, StringComparison.Ordinal))
            {
                return text.ToString();
            }
        }

        return null;
    }

    /// <summary>The script, the server and its PostgreSQL each have the clone's path among their arguments.</summary>
    private static async Task<IEnumerable<string>> ProcessesAsync(string clone) =>
        (await new Launch("ps", clone).RunAsync(["-A", "-ww", "-o", "args="])).Succeeded().Split('\n')
            .Where(process => process.Contains(clone, StringComparison.Ordinal));
}
