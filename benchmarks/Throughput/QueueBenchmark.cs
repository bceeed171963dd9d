using System.Diagnostics;
using System.Text;
using Npgsql;
using RabbitMQ.Client;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One-report messages over 1,000 studies, from a full queue to their commits.</summary>
internal static class QueueBenchmark
{
    private const int Studies = 1_000;

    /// <summary>As for bare Marten, the first rounds warm up and the best of the last three counts.</summary>
    private const int Rounds = 7, MessagesPerRound = 20_000;

    public static async Task RunAsync(PrivatePostgres postgres)
    {
        var bare = await BareMarten.RateAsync(postgres, streams: 10_000, eventsPerStream: 1, streamsPerSave: 1, writers: 32);
        await using var broker = await PrivateRabbitMq.StartAsync();
        await using var network = await Network.StartAsync(postgres, Studies, sites: 1);
        await using var database = NpgsqlDataSource.Create(network.Database);
        string[] flags = ["--rabbitmq", broker.Uri.ToString()];

        // The server declares the queue. It then waits, so that publishing does not compete with it for the cores.
        await network.StopServerAsync();
        await network.StartServerAsync(flags);
        await Eventually.SucceedsAsync(() => PublishAsync(broker.Uri, 0, 1));
        await network.StopServerAsync();
        await PublishAsync(broker.Uri, 1, (Rounds + 1) * MessagesPerRound);
        await network.StartServerAsync(flags);

        List<(long Count, long At)> marks = [];
        for (var round = 0; round <= Rounds; round++)
        {
            marks.Add((await WaitForAsync(database, 1 + (round * MessagesPerRound)), Stopwatch.GetTimestamp()));
        }

        var rates = marks
            .Zip(marks.Skip(1), (from, to) => (to.Count - from.Count) / Stopwatch.GetElapsedTime(from.At, to.At).TotalSeconds)
            .ToList();
        Console.WriteLine("| Run | A second | Against bare Marten |\n|---|--:|--:|");
        Console.WriteLine($"| Bare Marten, one event a save, 32 writers | {bare:N0} | |");
        Print($"The first {MessagesPerRound:N0} messages, on a server that has just started", rates[0]);
        Print("Messages, each with a report and its look", rates.TakeLast(3).Max());

        void Print(string run, double rate) => Console.WriteLine($"| {run} | {rate:N0} | {rate / bare:F2}× |");
    }

    private static async Task PublishAsync(Uri broker, int from, int to)
    {
        await using var connection = await new ConnectionFactory { Uri = broker }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        foreach (var batch in Enumerable.Range(from, to - from).Chunk(500))
        {
            await Task.WhenAll(batch.Select(index => channel.BasicPublishAsync(
                "sequential.reports", "", mandatory: true, new BasicProperties { Persistent = true }, Message(index)).AsTask()));
        }
    }

    private static byte[] Message(int index) => Encoding.UTF8.GetBytes($$"""
        {"id":"m{{index}}","study":"{{Network.NameOf(index % Studies)}}",
         "reports":[{"period":{{index / Studies}},"site":"site-0","observed":{{index / Studies % 2}},"expected":0.5}]}
        """);

    /// <summary>Every message adds two events to its study: the report and its look.</summary>
    private static async Task<long> WaitForAsync(NpgsqlDataSource database, int messages)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        await using var count = database.CreateCommand("select (sum(version - 1) / 2)::bigint from sequential.studies");
        while (true)
        {
            if (await count.ExecuteScalarAsync(patience.Token) is long committed && committed >= messages)
            {
                return committed;
            }

            await Task.Delay(250, patience.Token);
        }
    }
}
