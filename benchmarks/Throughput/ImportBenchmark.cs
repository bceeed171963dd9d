namespace Sequential.Benchmarks.Throughput;

/// <summary>A weekly cycle of 10,000 studies at 10 sites.</summary>
internal static class ImportBenchmark
{
    private const int Studies = 10_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        await using var bare = await BareMarten.StartAsync(postgres, eventsPerStream: 10, streamsPerSave: 200, writers: 4);
        await using var network = await Network.StartAsync(postgres, Studies, sites: 10);
        Console.WriteLine("| Week | Seconds | Rows a second | Bare Marten | Ratio | CPU: server | PostgreSQL | Peak memory |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        Print("1, on a server that has just started", await WeekAsync());
        List<Week> later = [];
        for (var week = 2; week <= 6; week++)
        {
            later.Add(await WeekAsync());
        }

        Print("2 to 6, median, with the studies in memory", later.OrderBy(week => week.Ratio).ElementAt(later.Count / 2));
        await network.IdleAsync();
        Print("7, after they have left it", await WeekAsync());
        await network.StopServerAsync();
        await network.StartServerAsync();
        Print("8, after a restart", await WeekAsync());
        var bytes = later.Average(week => week.Usage.StoredBytes) / Studies;
        Console.WriteLine($"\nA study's week adds {bytes:N0} bytes to the database.");

        async Task<Week> WeekAsync()
        {
            var before = await bare.RateAsync();
            var usage = await Usage.OfAsync(network, () => network.ImportAsync());
            return new(usage, network.RowsPerWeek / usage.Seconds, (before + await bare.RateAsync()) / 2);
        }

        void Print(string name, Week week) => Console.WriteLine(
            $"| {name} | {week.Usage.Seconds:F1} | {week.Rate:N0} | {week.BareRate:N0} | {week.Ratio:F2}× "
            + $"| {week.Usage.ServerSeconds:F1} s | {week.Usage.PostgresSeconds:F1} s | {network.Memory().Peak:N0} MB |");
    }

    private sealed record Week(Usage Usage, double Rate, double BareRate)
    {
        public double Ratio => Rate / BareRate;
    }
}
