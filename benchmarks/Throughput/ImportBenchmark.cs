namespace Sequential.Benchmarks.Throughput;

/// <summary>A weekly cycle of 10,000 studies at 10 sites.</summary>
internal static class ImportBenchmark
{
    private const int Studies = 10_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        var bare = await BareMarten.RateAsync(postgres, Studies, eventsPerStream: 10, streamsPerSave: 200, writers: 4);
        Console.WriteLine("| Run | Seconds | Rows a second | Against bare Marten | CPU: server | PostgreSQL | Peak memory |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            $"| Bare Marten, ten events a stream, 200 streams a save | {Studies * 10 / bare:F1} | {bare:N0} | | | | |");

        await using var network = await Network.StartAsync(postgres, Studies, sites: 10);
        Print("Week 1, on a server that has just started", await WeekAsync());
        List<Usage> later = [];
        for (var week = 2; week <= 6; week++)
        {
            later.Add(await WeekAsync());
        }

        Print("Weeks 2 to 6, median", later.OrderBy(week => week.Seconds).ElementAt(later.Count / 2));
        await network.IdleAsync();
        Print("Week 7, after the studies have left memory", await WeekAsync());
        await network.StopServerAsync();
        await network.StartServerAsync();
        Print("Week 8, after a restart", await WeekAsync());
        Console.WriteLine($"\nA study's week adds {later.Average(week => week.StoredBytes) / Studies:N0} bytes to the database.");

        Task<Usage> WeekAsync() => Usage.OfAsync(network, () => network.ImportAsync());

        void Print(string run, Usage week) => Console.WriteLine(
            $"| {run} | {week.Seconds:F1} | {network.RowsPerWeek / week.Seconds:N0} "
            + $"| {network.RowsPerWeek / week.Seconds / bare:F2}× | {week.ServerSeconds:F1} s | {week.PostgresSeconds:F1} s "
            + $"| {network.Memory().Peak:N0} MB |");
    }
}
