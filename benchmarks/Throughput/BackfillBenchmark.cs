using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>A whole season of restated extractions in one file, while another client reads and writes.</summary>
internal static class BackfillBenchmark
{
    private const int Studies = 100;
    private const int Sites = 4;
    private const int Strata = 6;
    private const int Weeks = 52;

    public static async Task RunAsync(Bench bench)
    {
        // The last study is the other client's.
        await using var network = await Network.StartAsync(bench.Postgres, Studies + 1, Sites, bench.Other);
        using var folder = new TemporaryFolder();
        var file = folder.Combine("season.csv");
        await File.WriteAllLinesAsync(file, Rows().Prepend("study,site,stratum,period,extracted_at,observed,expected"));

        ImportedReports? imported = null;
        List<double> waits = [];
        var usage = await Usage.OfAsync(network, async () =>
        {
            var started = Stopwatch.GetTimestamp();
            var importing = network.Server.RunAsync("import", file, "--json");
            waits = await OtherClientAsync(network, importing);
            imported = (await importing).Json<ImportedReports>();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        });

        var rows = imported?.Added + imported?.Revised + imported?.Unchanged;
        Console.WriteLine("| Rows | Seconds | CPU: server | PostgreSQL | Peak memory | The other client's longest wait |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        Console.WriteLine($"| {rows:N0} | {usage} | {network.Memory().Peak:N0} MB | {waits.Max():F1} s |");
    }

    /// <summary>Sends a report and reads its study, twice a second. Any refusal fails the benchmark.</summary>
    private static async Task<List<double>> OtherClientAsync(Network network, Task until)
    {
        List<double> waits = [];
        var study = $"studies/{Network.NameOf(Studies)}";
        while (!until.IsCompleted)
        {
            var started = Stopwatch.GetTimestamp();
            using var report = new StringContent(
                $$"""{"reports":[{"period":1,"site":"site-0","observed":{{waits.Count % 2}},"expected":1}]}""",
                null,
                "application/json");
            using var receipt = await network.Server.Http.PostAsync(new Uri($"{study}/reports", UriKind.Relative), report);
            receipt.EnsureSuccessStatusCode();
            await network.Server.Http.GetStringAsync(new Uri(study, UriKind.Relative));
            waits.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            await Task.Delay(TimeSpan.FromSeconds(0.5));
        }

        return waits;
    }

    /// <summary>Simulated. A week's expected count grows for six weeks, as its risk window elapses.</summary>
    private static IEnumerable<string> Rows() =>
        from extraction in Enumerable.Range(1, Weeks)
        let day = new DateOnly(2020, 1, 6).AddDays(7 * (extraction - 1)).ToString("O", null)
        from week in Enumerable.Range(1, extraction)
        let period = Network.PeriodOf(week)
        let expected = Math.Min(6, extraction - week + 1) / 20m
        from study in Enumerable.Range(0, Studies)
        from site in Enumerable.Range(0, Sites)
        from stratum in Enumerable.Range(0, Strata)
        let observed = (study + (3 * site) + (7 * stratum) + week) % 5 == 0 ? 1 : 0
        select $"{Network.NameOf(study)},site-{site},age-{stratum},{period},{day},{observed},{expected}";
}
