using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>How long the dashboard's pages take with 10,000 studies, from the request to the last byte.</summary>
internal static class DashboardBenchmark
{
    private const int Studies = 10_000, Outcomes = 50, Sites = 3, Weeks = 4, WarmUps = 5, Requests = 21;

    private static readonly (string Name, string Path)[] Pages =
    [
        ("Network", "/"),
        ("Network, last page", "/?page=400"),
        ("Network, sorted by RR", "/?sort=rr&page=200"),
        ("Network, searched", "/?q=product+17"),
        ("Network, waiting for one site", "/?late=site-2&rows=9&columns=3"),
        ("One study", "/study?name=study-100"),
        ("Weekly report of the network", "/report"),
    ];

    public static async Task RunAsync(Bench bench)
    {
        await using var server = await ServerProcess.StartAsync(
            ["--postgres", await bench.Postgres.CreateDatabaseAsync(), "--silo-port", $"{FreePort.Next()}"],
            launch: new(bench.Other, ToolProcess.Checkout));
        await LoadAsync(server);

        Console.WriteLine("| Page | Size | Median | Slowest |\n|---|--:|--:|--:|");
        foreach (var (name, path) in Pages)
        {
            var (times, bytes) = (new List<double>(), 0);
            for (var request = 0; request < WarmUps + Requests; request++)
            {
                var started = Stopwatch.GetTimestamp();
                bytes = (await server.Http.GetByteArrayAsync(new Uri(path, UriKind.Relative))).Length;
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            var warm = times.Skip(WarmUps).Order().ToList();
            Console.WriteLine($"| {name} | {bytes / 1_000:N0} kB | {warm[Requests / 2]:N0} ms | {warm[^1]:N0} ms |");
        }
    }

    /// <summary>One study in 50 has three times its expected rate, and one in three lacks a site's last week.</summary>
    private static async Task LoadAsync(ServerProcess server)
    {
        var (random, studies) = (new Random(1), Enumerable.Range(0, Studies));
        var sites = Enumerable.Range(0, Sites).Select(site => $"site-{site}").ToList();
        await SendAsync(
            ["studies", "add"],
            "study,product,outcome,limit,sites",
            studies.Select(study =>
                $"{Network.NameOf(study)},Product {study / Outcomes},Outcome {study % Outcomes},100,{string.Join(';', sites)}"));
        await SendAsync(
            ["import"],
            "study,period,site,observed,expected",
            from study in studies
            from week in Enumerable.Range(1, Weeks)
            from site in sites
            where week < Weeks || site != sites[^1] || study % 3 > 0
            let events = Enumerable.Range(0, study % 50 == 0 ? 30 : 10).Count(_ => random.Next(10) == 0)
            select $"{Network.NameOf(study)},{week},{site},{events},1");

        async Task SendAsync(string[] command, string header, IEnumerable<string> rows) =>
            (await ToolProcess.RunAsync([.. command, "-", "--server", server.Url], string.Join('\n', rows.Prepend(header))))
                .Succeeded();
    }
}
