namespace Sequential.Benchmarks.Throughput;

/// <summary>A weekly cycle of 10,000 studies at 10 sites.</summary>
internal static class ImportBenchmark
{
    private const int Studies = 10_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        var bare = await BareMarten.RateAsync(postgres, Studies, eventsPerStream: 10, streamsPerSave: 200, writers: 4);
        Console.WriteLine(
            "| Run | Seconds | Rows a second | Against bare Marten | Server's peak memory |\n|---|--:|--:|--:|--:|");
        Console.WriteLine($"| Bare Marten, ten events a stream, 200 streams a save | {Studies * 10 / bare:F1} | {bare:N0} | | |");

        await using var network = await Network.StartAsync(postgres, Studies, sites: 10);
        Print("Week 1, on a server that has just started", await network.ImportAsync());
        List<double> later = [];
        for (var week = 2; week <= 6; week++)
        {
            later.Add(await network.ImportAsync());
        }

        Print("Weeks 2 to 6, median", later.Order().ElementAt(later.Count / 2));
        await network.IdleAsync();
        Print("Week 7, after the studies have left memory", await network.ImportAsync());
        await network.StopServerAsync();
        await network.StartServerAsync();
        Print("Week 8, after a restart", await network.ImportAsync());

        void Print(string run, double seconds) => Console.WriteLine(
            $"| {run} | {seconds:F1} | {network.RowsPerWeek / seconds:N0} "
            + $"| {network.RowsPerWeek / seconds / bare:F2}× | {network.Memory().Peak:N0} MB |");
    }
}
