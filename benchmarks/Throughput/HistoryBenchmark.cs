namespace Sequential.Benchmarks.Throughput;

/// <summary>The cost of a week after 10 weeks of history and after 100, on one server that loads each study for it.</summary>
internal static class HistoryBenchmark
{
    private const int Group = 2_000, Sites = 10, Young = 10, Old = 100, Turns = 5;

    public static async Task RunAsync(Bench bench)
    {
        await using var network = await Network.StartAsync(bench.Postgres, 2 * Group, Sites, bench.Other, resident: false);
        while (network.Week < Old - Young)
        {
            await network.ImportAsync(weeks: 10, ..Group);
        }

        await network.ImportAsync(Young);
        var (old, young, ratio) =
            await Bench.InTurnsAsync(Turns, () => WeekAsync(..Group), () => WeekAsync(Group..), network.IdleAsync);
        Console.WriteLine("| Weeks of history | Seconds | CPU: server | PostgreSQL | Time against the first |");
        Console.WriteLine($"|--:|--:|--:|--:|--:|\n| {Young} | {young} | |\n| {Old} | {old} | {ratio} |");

        Task<Usage> WeekAsync(Range studies) => Usage.OfAsync(network, () => network.ImportAsync(weeks: 1, studies));
    }
}
