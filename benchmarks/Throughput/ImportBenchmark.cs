namespace Sequential.Benchmarks.Throughput;

/// <summary>A weekly cycle of 10,000 studies at 10 sites, which stay in memory or are loaded for each week.</summary>
internal static class ImportBenchmark
{
    private const int Studies = 10_000, Sites = 10, Turns = 5;

    public static async Task RunAsync(Bench bench, bool resident)
    {
        await using var ours = await Network.StartAsync(bench.Postgres, Studies, Sites, resident: resident);
        await using var other = await Network.StartAsync(bench.Postgres, Studies, Sites, bench.Other, resident: resident);

        // This warms the servers up, and fills the eight periods that a checkpoint keeps.
        foreach (var network in new[] { ours, other })
        {
            await network.ImportAsync(weeks: 4);
            await network.ImportAsync(weeks: 4);
        }

        var (week, otherWeek, ratio) = await Bench.InTurnsAsync(
            Turns, () => WeekAsync(ours), () => WeekAsync(other), () => Task.WhenAll(ours.IdleAsync(), other.IdleAsync()));
        Console.WriteLine("| Build | Seconds | CPU: server | PostgreSQL | Peak memory | Time against the other |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        Console.WriteLine($"| This | {week} | {ours.Memory().Peak:N0} MB | {ratio} |");
        Console.WriteLine($"| The other | {otherWeek} | {other.Memory().Peak:N0} MB | |");
        Console.WriteLine($"\nA study's week adds {week.StoredBytes / Studies:N0} bytes to the database.");

        static Task<Usage> WeekAsync(Network network) => Usage.OfAsync(network, () => network.ImportAsync());
    }
}
