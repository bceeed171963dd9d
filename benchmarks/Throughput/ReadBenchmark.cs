using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>The tool on a file of 100,000 simulated reports: reading and checking it, and then analysing it too.</summary>
internal static class ReadBenchmark
{
    private const int Turns = 7;

    public static async Task RunAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        (await ToolProcess.RunAsync(
            "simulate", "--studies", "200", "--periods", "50", "--sites", "10", "--seed", "1", "--out", folder.Path)).Succeeded();
        string[] analyze = ["analyze", folder.Combine("reports.csv"), "--limit", "100", "--csv"];

        // A file with a study column is refused under --study, but only once it has been read.
        (string Name, string[] Command, int ExitCode)[] steps =
            [("Read", [.. analyze, "--study", "x"], 2), ("Analyse", analyze, 0)];
        Console.WriteLine("| Whole process | Seconds | The other | Time against the other |\n|---|--:|--:|--:|");
        foreach (var (name, command, exitCode) in steps)
        {
            var (ours, other, ratio) =
                await Bench.InTurnsAsync(Turns, () => TimeAsync(ToolProcess.Executable), () => TimeAsync(bench.Other));
            Console.WriteLine($"| {name} | {ours.Seconds:F2} | {other.Seconds:F2} | {ratio} |");

            async Task<Usage> TimeAsync(string tool)
            {
                var started = Stopwatch.GetTimestamp();
                var result = await ToolProcess.RunAsync(command, null, launch: new(tool, ToolProcess.Checkout));
                return result.ExitCode == exitCode
                    ? new(Stopwatch.GetElapsedTime(started).TotalSeconds, 0, 0, 0)
                    : throw new InvalidOperationException(result.Error);
            }
        }
    }
}
