using System.Diagnostics;
using Sequential.Statistics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>Each week's calibrated list of one large, biased family, against the import of that week.</summary>
internal static class DiscoveriesBenchmark
{
    private const int Studies = 10_000, Designs = 100, Controls = 50, Weeks = 20, Pages = 5;

    public static async Task RunAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        await using var server =
            await ServerProcess.StartAsync(
                ["--postgres", await bench.Postgres.CreateDatabaseAsync(), "--silo-port", $"{FreePort.Next()}"]);
        var random = new Random(1);
        var studies = Enumerable.Range(0, Studies + Controls).Select(study => (
            Name: Network.NameOf(study), Limit: 20 + (study % Designs), IsControl: study >= Studies,
            Rr: Math.Exp(0.2 + (0.25 * Normal())) * (study < Studies && study % 21 == 0 ? 2 : 1))).ToList();
        await SendAsync(
            ["studies", "add"], "study,limit,family,negative_control",
            studies.Select(one => $"{one.Name},{one.Limit},f,{one.IsControl}"));

        Console.WriteLine(
            "| Week | Import | List | List against import | Network page: meanwhile | afterwards |\n|--:|--:|--:|--:|--:|--:|");
        for (var week = 1; week <= Weeks; week++)
        {
            var import = await SendAsync(
                ["import"], "study,period,observed,expected",
                studies.Select(one => $"{one.Name},{week},{Poisson(one.Rr * one.Limit / Weeks)},{(double)one.Limit / Weeks}"));
            var listing = TimeAsync(() => server.Http.GetByteArrayAsync(new Uri("discoveries", UriKind.Relative)));
            var (meanwhile, list) = (await PageAsync(), await listing);
            var afterwards =
                (await AsyncEnumerable.Range(0, Pages).Select((int _, CancellationToken _) => PageAsync()).ToListAsync()).Order();
            Console.WriteLine($"| {week} | {import:F1} s | {list:F1} s | {list / import:F2}× "
                + $"| {meanwhile:F0} ms | {afterwards.ElementAt(Pages / 2):F0} ms |");
        }

        var design = new Design(100) { Bias = Bias.Normal(0.2, 0.25) };
        var solves = await AsyncEnumerable.Range(0, 200).Select(async (int _, CancellationToken _) =>
            await TimeAsync(() =>
                Task.FromResult(MaxSprt.CriticalValue(design, new SolveOptions { SingleThreaded = true })))).ToListAsync();
        Console.WriteLine($"\nA calibrated critical value at limit 100 takes {1_000 * solves.Min():F1} ms.");

        async ValueTask<double> PageAsync() =>
            1_000 * await TimeAsync(() => server.Http.GetByteArrayAsync(new Uri("/", UriKind.Relative)));

        async Task<double> SendAsync(string[] command, string header, IEnumerable<string> rows)
        {
            await File.WriteAllLinesAsync(folder.Combine("next.csv"), rows.Prepend(header));
            return await TimeAsync(
                async () => (await server.RunAsync([.. command, folder.Combine("next.csv"), "--json"])).Succeeded());
        }

        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

        int Poisson(double mean) =>
            Enumerable.Range(0, 1_000).TakeWhile(_ => (mean += Math.Log(1 - random.NextDouble())) > 0).Count();
    }

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
