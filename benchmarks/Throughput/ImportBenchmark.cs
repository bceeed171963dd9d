namespace Sequential.Benchmarks.Throughput;

/// <summary>A weekly cycle of 10,000 studies at 10 sites.</summary>
internal static class ImportBenchmark
{
    private const int Studies = 10_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        await using var plain = await StartBareAsync(tuned: false);
        await using var tuned = await StartBareAsync(tuned: true);
        await using var network = await Network.StartAsync(postgres, Studies, sites: 10);
        Console.WriteLine(
            "| Week | Seconds | Rows a second | Against plain | Against tuned | CPU: server | PostgreSQL | Peak memory |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        Print("1, on a server that has just started", await WeekAsync());
        var usual = await UsualAsync(7);
        Print("4 to 10, median", usual);
        network.Residents = 0;
        await network.StopServerAsync();
        await network.StartServerAsync();
        Print("11, after a restart", await WeekAsync());
        Print("14 to 16, median, with no residents", await UsualAsync(3));
        Console.WriteLine($"\nA study's week adds {usual.Usage.StoredBytes / Studies:N0} bytes to the database.");

        Task<BareMarten> StartBareAsync(bool tuned) =>
            BareMarten.StartAsync(postgres, tuned, eventsPerStream: 10, streamsPerSave: 200, writers: 4);

        // Two weeks warm the server up. Each that counts starts, as a real one does, after the studies have been idle.
        async Task<Week> UsualAsync(int count)
        {
            await network.ImportAsync();
            await network.ImportAsync();
            List<Week> weeks = [];
            while (weeks.Count < count)
            {
                await network.IdleAsync();
                weeks.Add(await WeekAsync());
            }

            return weeks.OrderBy(week => week.Rate / week.TunedRate).ElementAt(count / 2);
        }

        async Task<Week> WeekAsync()
        {
            var (plainBefore, tunedBefore) = (await plain.RateAsync(), await tuned.RateAsync());
            var usage = await Usage.OfAsync(network, () => network.ImportAsync());
            var (tunedAfter, plainAfter) = (await tuned.RateAsync(), await plain.RateAsync());
            return new(
                usage, network.RowsPerWeek / usage.Seconds, (plainBefore + plainAfter) / 2, (tunedBefore + tunedAfter) / 2);
        }

        void Print(string name, Week week) => Console.WriteLine(
            $"| {name} | {week.Usage.Seconds:F1} | {week.Rate:N0} "
            + $"| {week.Rate / week.PlainRate:F2}× {week.PlainRate:N0} | {week.Rate / week.TunedRate:F2}× {week.TunedRate:N0} "
            + $"| {week.Usage.ServerSeconds:F1} s | {week.Usage.PostgresSeconds:F1} s | {network.Memory().Peak:N0} MB |");
    }

    private sealed record Week(Usage Usage, double Rate, double PlainRate, double TunedRate);
}
