using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>100,000 studies: how quickly the server answers readers while it ingests, and how much memory it holds.</summary>
internal static class ScaleBenchmark
{
    private const int Studies = 100_000;

    public static async Task RunAsync(Bench bench, bool resident)
    {
        await using var broker = await PrivateRabbitMq.StartAsync();
        await using var network =
            await Network.StartAsync(bench.Postgres, Studies, sites: 1, bench.Other, broker.Uri, resident);
        var messages = new Messages(network, broker.Uri);
        Console.WriteLine("| Week | Seconds | CPU: server | PostgreSQL | Peak memory | Status: p50, p99 | List: p50, p99 |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");

        // A study is largest in its fifteenth period. In the next, its older periods are summed up.
        foreach (var week in (int[])[1, 2, 15, 16])
        {
            while (network.Week < week - 1)
            {
                await WeekAsync($"{network.Week + 1} to {network.Week + 4}, by import", () => network.ImportAsync(weeks: 4));
            }

            await (resident || week == 1 ? Task.CompletedTask : network.IdleAsync());
            await (week % 2 == 1
                ? WeekAsync($"{week}, by import", () => network.ImportAsync())
                : WeekAsync($"{week}, by queue", QueueAsync));
        }

        // The queue is never empty. Filling it in one burst would give the cores to the publisher and the broker instead.
        async Task<double> QueueAsync()
        {
            var (week, started) = (++network.Week, Stopwatch.GetTimestamp());
            await messages.PublishAsync((week - 1) * Studies, week * Studies, backlog: 2_000);
            await messages.WaitForAsync(week * Studies, TimeSpan.FromMilliseconds(500));
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        async Task WeekAsync(string name, Func<Task<double>> ingest)
        {
            var ingestion = Task.Run(() => Usage.OfAsync(network, ingest));
            var (status, list) = await ReadWhileAsync(network, ingestion);
            var week = await ingestion;
            Console.WriteLine(
                $"| {name} | {week} | {network.Memory().Peak:N0} MB | {Spread(status)} | {Spread(list)} |");
        }
    }

    private static string Spread(double[] times)
    {
        Array.Sort(times);
        return $"{times[times.Length / 2]:F0}, {times[times.Length * 99 / 100]:F0} ms";
    }

    /// <summary>Reads start on a fixed schedule, so that a stall delays every request that falls in it.</summary>
    /// <returns>The milliseconds that each study's status took, and each page of 100 studies.</returns>
    private static async Task<(double[] Status, double[] List)> ReadWhileAsync(Network network, Task ingestion)
    {
        var random = new Random(1);
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        List<Task<double>> status = [], list = [];
        while (!ingestion.IsCompleted && await ticks.WaitForNextTickAsync())
        {
            status.Add(TimeAsync($"studies/{AnyStudy()}"));
            list.Add(TimeAsync(list.Count % 2 == 0 ? $"studies?after={Reads.Cursor.Of(AnyStudy())}" : "studies?status=signal"));
        }

        await ingestion;
        return (await Task.WhenAll(status), await Task.WhenAll(list));

        string AnyStudy() => Network.NameOf(random.Next(Studies));

        async Task<double> TimeAsync(string url)
        {
            var started = Stopwatch.GetTimestamp();
            await network.Server.Http.GetByteArrayAsync(new Uri(url, UriKind.Relative));
            return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        }
    }
}
