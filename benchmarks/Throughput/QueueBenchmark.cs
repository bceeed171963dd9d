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
        await using var plain = await StartBareAsync(tuned: false);
        await using var tuned = await StartBareAsync(tuned: true);
        await network.StartServerAsync(flags);

        List<(long Count, long At)> marks = [];
        for (var round = 0; round <= Rounds; round++)
        {
            var count = await messages.WaitForAsync(2 + (round * MessagesPerRound), TimeSpan.FromMilliseconds(250));
            marks.Add((count, Stopwatch.GetTimestamp()));
        }

        await network.StopServerAsync();
        var (tunedRate, plainRate) = (await MedianAsync(tuned), await MedianAsync(plain));
        var rates = marks
            .Zip(marks.Skip(1), (from, to) => (to.Count - from.Count) / Stopwatch.GetElapsedTime(from.At, to.At).TotalSeconds)
            .ToList();
        Console.WriteLine("| Run | A second | Against plain | Against tuned |\n|---|--:|--:|--:|");
        Print("Messages, each with a report and its look", Median(rates[^3..]));
        Print($"The first {MessagesPerRound:N0} of them, on a server that has just started", rates[0]);

        Task<BareMarten> StartBareAsync(bool tuned) =>
            BareMarten.StartAsync(postgres, tuned, eventsPerStream: 1, streamsPerSave: 1, writers: 32);

        void Print(string run, double rate) => Console.WriteLine(
            $"| {run} | {rate:N0} | {rate / plainRate:F2}× {plainRate:N0} | {rate / tunedRate:F2}× {tunedRate:N0} |");
    }

    private static async Task<double> MedianAsync(BareMarten bare) =>
        Median([await bare.RateAsync(), await bare.RateAsync(), await bare.RateAsync()]);

    private static double Median(List<double> rates) => rates.Order().ElementAt(rates.Count / 2);
}
