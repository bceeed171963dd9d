using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>Withdrawing a week's import from studies with a year of history, against verifying them.</summary>
internal static class WithdrawalBenchmark
{
    private const int Studies = 10_000, Sites = 2, Weeks = 52, Turns = 3;

    public static async Task RunAsync(Bench bench)
    {
        await using var network = await Network.StartAsync(bench.Postgres, Studies, Sites);
        Stack<string> imports = [];
        while (network.Week < Weeks)
        {
            await network.ImportAsync(weeks: network.Week < Weeks - 4 ? 12 : 1);
            imports.Push(network.LastImport);
        }

        var (withdraw, verify, ratio) = await Bench.InTurnsAsync(
            Turns, () => TimeAsync("studies", "withdraw", "--import", imports.Pop(), "--reason", "A benchmark"),
            () => TimeAsync("verify"));
        Console.WriteLine("| Command | Seconds | CPU: server | PostgreSQL | Time against the first |");
        Console.WriteLine($"|---|--:|--:|--:|--:|\n| verify | {verify} | |\n| withdraw | {withdraw} | {ratio} |");

        Task<Usage> TimeAsync(params string[] command) => Usage.OfAsync(network, async () =>
        {
            var started = Stopwatch.GetTimestamp();
            (await network.Server.RunAsync(command)).Succeeded();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        });
    }
}
