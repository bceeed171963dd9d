using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One-report messages over 1,000 studies, from a full queue to their commits.</summary>
internal static class QueueBenchmark
{
    private const int Studies = 1_000;

    /// <summary>The first rounds warm up. The last three count, and bare Marten's three follow them at once.</summary>
    private const int Rounds = 12, MessagesPerRound = 20_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        await using var broker = await PrivateRabbitMq.StartAsync();
        string[] flags = ["--rabbitmq", broker.Uri.ToString()];
        await using var network = await Network.StartAsync(postgres, Studies, sites: 1, flags);
        var messages = new Messages(network, broker.Uri);

        // The server declares the queue. It then waits, so that publishing does not compete with it for the cores.
        await Eventually.SucceedsAsync(() => messages.PublishAsync(0, 1));
        await network.StopServerAsync();
        await messages.PublishAsync(1, (Rounds * MessagesPerRound) + 5_000);
        await using var bare = await BareMarten.StartAsync(postgres, eventsPerStream: 1, streamsPerSave: 1, writers: 32);
        await network.StartServerAsync(flags);

        List<(long Count, long At)> marks = [];
        for (var round = 0; round <= Rounds; round++)
        {
            var count = await messages.WaitForAsync(2 + (round * MessagesPerRound), TimeSpan.FromMilliseconds(250));
            marks.Add((count, Stopwatch.GetTimestamp()));
        }

        await network.StopServerAsync();
        var bareRate = Median([await bare.RateAsync(), await bare.RateAsync(), await bare.RateAsync()]);
        var rates = marks
            .Zip(marks.Skip(1), (from, to) => (to.Count - from.Count) / Stopwatch.GetElapsedTime(from.At, to.At).TotalSeconds)
            .ToList();
        Console.WriteLine("| Run | A second | Against bare Marten |\n|---|--:|--:|");
        Console.WriteLine($"| Bare Marten, one event a save, 32 writers | {bareRate:N0} | |");
        Print("Messages, each with a report and its look", Median(rates[^3..]));
        Print($"The first {MessagesPerRound:N0} of them, on a server that has just started", rates[0]);

        void Print(string run, double rate) => Console.WriteLine($"| {run} | {rate:N0} | {rate / bareRate:F2}× |");
    }

    private static double Median(List<double> rates) => rates.Order().ElementAt(rates.Count / 2);
}
