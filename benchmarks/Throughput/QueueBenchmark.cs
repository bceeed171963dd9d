using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One-report messages over 1,000 studies, from a full queue to their commits.</summary>
internal static class QueueBenchmark
{
    private const int Studies = 1_000;
    private const int WarmUp = 160_000, Rounds = 7, MessagesPerRound = 20_000;

    /// <summary>Left untimed after a pause, since the server has had a head start on them.</summary>
    private const int RunUp = 2_000;

    private static readonly TimeSpan Polling = TimeSpan.FromMilliseconds(250);

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        await using var broker = await PrivateRabbitMq.StartAsync();
        string[] flags = ["--rabbitmq", broker.Uri.ToString()];
        await using var network = await Network.StartAsync(postgres, Studies, sites: 1, flags);
        var messages = new Messages(network, broker.Uri);

        // The server declares the queue. It then waits, so that publishing does not compete with it for the cores.
        await Eventually.SucceedsAsync(() => messages.PublishAsync(0, 1));
        await network.StopServerAsync();
        await messages.PublishAsync(1, WarmUp + (Rounds * (MessagesPerRound + (4 * RunUp))));
        await using var plain = await StartBareAsync(tuned: false);
        await using var tuned = await StartBareAsync(tuned: true);
        var bare = await BareAsync();
        await network.StartServerAsync(flags);

        long committed = 0;
        var first = await RoundAsync(runUp: 2);
        committed = await messages.WaitForAsync(WarmUp, Polling);
        bare = await messages.PauseForAsync(BareAsync);
        List<Round> rounds = [];
        while (rounds.Count < Rounds)
        {
            rounds.Add(await RoundAsync(RunUp));
        }

        rounds = [.. rounds.OrderBy(round => round.Rate / round.TunedRate)];
        Console.WriteLine("| Round | A second | Against plain | Against tuned |\n|---|--:|--:|--:|");
        Print("The first, on a server that has just started", first);
        Print("Warmed up: worst", rounds[0]);
        Print("Warmed up: median", rounds[Rounds / 2]);
        Print("Warmed up: best", rounds[^1]);

        Task<BareMarten> StartBareAsync(bool tuned) =>
            BareMarten.StartAsync(postgres, tuned, eventsPerStream: 1, streamsPerSave: 1, writers: 32);

        async Task<(double Plain, double Tuned)> BareAsync() => (await plain.RateAsync(), await tuned.RateAsync());

        async Task<Round> RoundAsync(int runUp)
        {
            var from = await messages.WaitForAsync(committed + runUp, Polling);
            var started = Stopwatch.GetTimestamp();
            committed = await messages.WaitForAsync(from + MessagesPerRound, Polling);
            var (rate, before) = ((committed - from) / Stopwatch.GetElapsedTime(started).TotalSeconds, bare);
            bare = await messages.PauseForAsync(BareAsync);
            return new(rate, (before.Plain + bare.Plain) / 2, (before.Tuned + bare.Tuned) / 2);
        }
    }

    private static void Print(string name, Round round) => Console.WriteLine(
        $"| {name} | {round.Rate:N0} | {round.Rate / round.PlainRate:F2}× {round.PlainRate:N0} "
        + $"| {round.Rate / round.TunedRate:F2}× {round.TunedRate:N0} |");

    private sealed record Round(double Rate, double PlainRate, double TunedRate);
}
