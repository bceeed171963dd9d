using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One-report messages over 1,000 studies, from a full queue to their commits.</summary>
internal static class QueueBenchmark
{
    private const int Studies = 1_000, Round = 20_000, WarmUps = 3, Turns = 5;

    public static async Task RunAsync(Bench bench)
    {
        await using var broker = await PrivateRabbitMq.StartAsync();
        var (here, there) = (await broker.CreateVirtualHostAsync(), await broker.CreateVirtualHostAsync());
        await using var ours = await Network.StartAsync(bench.Postgres, Studies, sites: 1, broker: here);
        await using var other = await Network.StartAsync(bench.Postgres, Studies, sites: 1, bench.Other, there);

        await Bench.InTurnsAsync(WarmUps, () => RoundAsync(ours, here), () => RoundAsync(other, there));
        var (round, otherRound, ratio) =
            await Bench.InTurnsAsync(Turns, () => RoundAsync(ours, here), () => RoundAsync(other, there));
        Console.WriteLine("| Build | A second | Seconds | CPU: server | PostgreSQL | Time against the other |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        Console.WriteLine($"| This | {Round / round.Seconds:N0} | {round} | {ratio} |");
        Console.WriteLine($"| The other | {Round / otherRound.Seconds:N0} | {otherRound} | |");
    }

    // The server is held up while the queue fills, so that publishing does not compete with it for the cores.
    private static async Task<Usage> RoundAsync(Network network, Uri broker)
    {
        var (messages, from) = (new Messages(network, broker), network.Week * Studies);
        network.Week += Round / Studies;
        await messages.PauseForAsync(() => messages.PublishAsync(from, from + Round));
        return await Usage.OfAsync(network, async () =>
        {
            var started = Stopwatch.GetTimestamp();
            await messages.WaitForAsync(from + Round, TimeSpan.FromMilliseconds(100));
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        });
    }
}
