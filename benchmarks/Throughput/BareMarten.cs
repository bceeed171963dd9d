using System.Diagnostics;
using JasperFx.Events;
using Marten;

namespace Sequential.Benchmarks.Throughput;

/// <summary>The yardstick: Marten appending small events at expected versions, with no rules, grains or read model.</summary>
/// <remarks>A shared machine's speed drifts within minutes, so its rounds are run next to what they are compared with.</remarks>
internal sealed class BareMarten(IDocumentStore store, int eventsPerStream, int streamsPerSave, int writers) : IAsyncDisposable
{
    private const int Streams = 10_000;

    private int _round;

    /// <summary>Starts the streams, and warms up. If <c>tuned</c>, the connections have a server's settings.</summary>
    public static async Task<BareMarten> StartAsync(
        PrivatePostgres postgres, bool tuned, int eventsPerStream, int streamsPerSave, int writers)
    {
        var settings = tuned ? ";Max Auto Prepare=50;No Reset On Close=true" : "";
        var connectionString = await postgres.CreateDatabaseAsync() + settings;
        var store = DocumentStore.For(options =>
        {
            options.Connection(connectionString);
            options.DisableNpgsqlLogging = true;
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.AddEventType<Counted>();
        });
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync();
        var bare = new BareMarten(store, eventsPerStream, streamsPerSave, writers);
        for (var round = 0; round < 3; round++)
        {
            await bare.RateAsync();
        }

        return bare;
    }

    /// <summary>Appends to every stream once, and gives the events a second.</summary>
    public async Task<double> RateAsync()
    {
        var (round, started) = (++_round, Stopwatch.GetTimestamp());
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = writers };
        await Parallel.ForEachAsync(Enumerable.Range(0, Streams).Chunk(streamsPerSave), parallel, async (save, cancellation) =>
        {
            await using var session = store.LightweightSession();
            foreach (var stream in save)
            {
                var events = Enumerable.Range(0, eventsPerStream)
                    .Select(site => new Counted($"{round}", $"site-{site}", 1, 0.25m));
                _ = round == 1
                    ? session.Events.StartStream($"study-{stream}", events)
                    : session.Events.Append($"study-{stream}", round * eventsPerStream, [.. events]);
            }

            await session.SaveChangesAsync(cancellation);
        });
        return Streams * eventsPerStream / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    internal sealed record Counted(string Period, string Site, int Observed, decimal Expected);
}
