namespace Sequential.Benchmarks.Throughput;

/// <summary>The cost of a report at ten times the studies and at ten times the history.</summary>
internal static class HistoryBenchmark
{
    public static async Task RunAsync(PrivatePostgres postgres)
    {
        Console.WriteLine("| Studies | Weeks of history | µs a report | Against the first | µs after a restart | Peak memory |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        double? first = null;
        foreach (var (studies, weeks) in new[] { (1_000, 10), (10_000, 10), (1_000, 100) })
        {
            await using var network = await Network.StartAsync(postgres, studies, sites: 10);
            for (var week = 0; week < weeks; week++)
            {
                await network.ImportAsync();
            }

            double[] times = [await network.ImportAsync(), await network.ImportAsync(), await network.ImportAsync()];
            var (cost, peak) = (times.Order().ElementAt(1) * 1e6 / network.RowsPerWeek, network.Memory().Peak);
            await network.StopServerAsync();
            await network.StartServerAsync();
            var cold = await network.ImportAsync() * 1e6 / network.RowsPerWeek;
            Console.WriteLine(
                $"| {studies:N0} | {weeks} | {cost:F0} | {cost / (first ??= cost):F2}× | {cold:F0} | {peak:N0} MB |");
        }
    }
}
