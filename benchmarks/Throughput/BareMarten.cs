using System.Diagnostics;
using JasperFx.Events;
using Marten;

namespace Sequential.Benchmarks.Throughput;

/// <summary>The yardstick: Marten appending small events at expected versions, with no rules, grains or read model.</summary>
internal static class BareMarten
{
    /// <summary>Events a second, in the best of three rounds after one that starts the streams.</summary>
    public static async Task<double> RateAsync(
        PrivatePostgres postgres, int streams, int eventsPerStream, int streamsPerSave, int writers)
    {
        var connectionString = $"{await postgres.CreateDatabaseAsync()};Max Auto Prepare=50;No Reset On Close=true";
        await using var store = DocumentStore.For(options =>
        {
            options.Connection(connectionString);
            options.DisableNpgsqlLogging = true;
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.AddEventType<Counted>();
        });
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync();

        List<double> rates = [];
        foreach (var round in Enumerable.Range(1, 4))
        {
            var started = Stopwatch.GetTimestamp();
            var saves = Enumerable.Range(0, streams).Chunk(streamsPerSave);
            await Parallel.ForEachAsync(saves, new ParallelOptions { MaxDegreeOfParallelism = writers }, async (save, cancellation) =>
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
            rates.Add(streams * eventsPerStream / Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return rates.Skip(1).Max();
    }

    internal sealed record Counted(string Period, string Site, int Observed, decimal Expected);
}
