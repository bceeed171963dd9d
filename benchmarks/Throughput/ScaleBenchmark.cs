using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>100,000 studies: how quickly the server answers readers while it ingests, and how much memory it holds.</summary>
internal static class ScaleBenchmark
{
    private const int Studies = 100_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        await using var network = await Network.StartAsync(postgres, Studies, sites: 1);
        var random = new Random(1);
        (string Name, Func<string> Url, List<double> Times)[] reads =
        [
            ("One study's status", () => $"studies/{Network.NameOf(random.Next(Studies))}", []),
            ("A page of 100 studies", () => $"studies?after={Grains.Cursor.Of(Network.NameOf(random.Next(Studies)))}", []),
            ("A page of those with a signal", () => "studies?status=signal", []),
        ];

        await ReadWhileAsync(network, reads, network.ImportAsync());
        Array.ForEach(reads, read => read.Times.Clear());
        Console.WriteLine("| Week | Seconds | Server's memory |\n|--:|--:|--:|");
        for (var week = 2; week <= 3; week++)
        {
            var import = network.ImportAsync();
            await ReadWhileAsync(network, reads, import);
            Console.WriteLine($"| {week} | {await import:F0} | {network.Memory().Now:N0} MB |");
        }

        Console.WriteLine($"\nPeak memory: {network.Memory().Peak:N0} MB.\n");
        Console.WriteLine("| Read during ingestion | Requests | Median | p99 |\n|---|--:|--:|--:|");
        foreach (var (name, _, times) in reads)
        {
            times.Sort();
            Console.WriteLine(
                $"| {name} | {times.Count:N0} | {times[times.Count / 2]:F0} ms | {times[times.Count * 99 / 100]:F0} ms |");
        }
    }

    /// <summary>
    /// Reads start on a fixed schedule, so that a stall delays every request that falls in it and not just one.
    /// </summary>
    private static async Task ReadWhileAsync(
        Network network, (string Name, Func<string> Url, List<double> Times)[] reads, Task ingestion)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(40));
        List<(List<double> Times, Task<double> Time)> requests = [];
        while (!ingestion.IsCompleted && await ticks.WaitForNextTickAsync())
        {
            var read = reads[requests.Count % reads.Length];
            requests.Add((read.Times, TimeAsync(network.Server.Http, read.Url())));
        }

        foreach (var (times, time) in requests)
        {
            times.Add(await time);
        }

        await ingestion;
    }

    private static async Task<double> TimeAsync(HttpClient http, string url)
    {
        var started = Stopwatch.GetTimestamp();
        await http.GetByteArrayAsync(new Uri(url, UriKind.Relative));
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
