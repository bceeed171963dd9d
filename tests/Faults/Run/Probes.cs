using System.Diagnostics;
using System.Net;

namespace Sequential.Faults;

/// <summary>Studies that are written to only to see whether that works. The checker treats them like all others.</summary>
/// <remarks>Each fault has new ones, because a silo that has just started holds none of the old.</remarks>
internal sealed class Probes(Stage stage, string name)
{
    /// <summary>Placed at random, so many leave a given silo without one in 1 of 17,000 faults.</summary>
    private const int Count = 24;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private readonly string[] _studies = [.. Enumerable.Range(0, Count).Select(number => $"{name}-{number}")];
    private int _period;

    public Task RegisterAsync(CancellationToken cancellation)
    {
        Array.ForEach(_studies, study => stage.Journal.Studies[study] = new() { Design = new() { Limit = 200 } });
        return stage.RegisterAsync(_studies, cancellation);
    }

    /// <summary>The silo that reads the queue is the one that logs the rejection of a marked message.</summary>
    public async Task<ServerProcess> FindConsumerAsync(CancellationToken cancellation)
    {
        var marker = Next($"{name}-unregistered", isValid: false);
        stage.Traffic.Send(marker, Route.Queue);
        while (true)
        {
            await Task.Delay(Poll, cancellation);
            if (stage.Silos.Started.LastOrDefault(silo => silo.Log.Contains(marker.Study, StringComparison.Ordinal)) is { } found)
            {
                return found;
            }
        }
    }

    /// <summary>Times, from now, a write to every study over HTTP and one to every study through the queue.</summary>
    public async Task<(TimeSpan Http, TimeSpan Queue)> TimeWritesAsync(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var queued = Array.ConvertAll(_studies, study => Next(study));
        Array.ForEach(queued, sent => stage.Traffic.Send(sent, Route.Queue));
        var times = await Task.WhenAll(PostedAsync(), StoredAsync());
        return (times[0], times[1]);

        async Task<TimeSpan> PostedAsync()
        {
            await Task.WhenAll(
                _studies.Select(study => stage.Traffic.Http.SendAsync(Next(study), stage.Silos.HealthyUrl, cancellation)));
            return clock.Elapsed;
        }

        async Task<TimeSpan> StoredAsync()
        {
            var pairs = string.Join(',', queued.Select(sent => $"('{sent.Study}','{sent.Id}')"));
            var query = $"""
                select 1 from sequential.mt_events
                where stream_id = any('{"{" + string.Join(',', _studies) + "}"}') and (stream_id, data ->> 'id') in ({pairs})
                having count(*) >= {Count}
                """;
            while (!await ExistsAsync(query))
            {
                await Task.Delay(Poll, cancellation);
            }

            return clock.Elapsed;
        }

        async Task<bool> ExistsAsync(string query)
        {
            try
            {
                return await stage.ExistsAsync(query, cancellation);
            }
            catch (Npgsql.NpgsqlException)
            {
                return false;
            }
        }
    }

    /// <summary>Writes to every study, through the silos in turn. The sender checks that each 503 has Retry-After.</summary>
    public Task ExpectUnavailableAsync(CancellationToken cancellation) => Task.WhenAll(_studies.Select(async study =>
    {
        var sent = Next(study);
        var status = await stage.Traffic.Http.TryAsync(sent, stage.Silos.HealthyUrl(), TimeSpan.FromMinutes(1), cancellation);
        if (status != HttpStatusCode.ServiceUnavailable)
        {
            stage.Journal.Violations.Enqueue(
                new(Breach.WrongAnswer, $"{sent}: {status?.ToString() ?? "no answer"} while PostgreSQL could not commit."));
        }
    }));

    private Sent Next(string study, bool isValid = true)
    {
        var period = $"{Interlocked.Increment(ref _period)}";
        Report[] reports = [new() { Period = period, Observed = 1, Expected = 1 }];
        return stage.Journal.Add(new(new() { Study = study, Id = period, Reports = reports }, isValid));
    }
}
