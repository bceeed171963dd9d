using Microsoft.Extensions.Hosting;

namespace Sequential.Reads;

/// <summary>Assesses the whole network when it is asked to and a study has changed, off the threads of requests.</summary>
public sealed class Discoveries(
    StudyLists now, PastStudies past, StudyQueries queries, IHostApplicationLifetime host) : IDisposable
{
    /// <summary>A page waits for the assessment of a network up to this size. For a larger one it shows the last.</summary>
    private const int SmallNetwork = 1_000;

    private readonly SolverThreads _threads = new(queueLimit: 16);
    private readonly Lock _lock = new();
    private Task<Outcome<Assessment>>? _running;
    private Known? _known;

    public async Task<Outcome<DiscoveryList>> ReadAsync(Reading reading, DateTimeOffset? asOf, CancellationToken cancellation)
    {
        var assessed = reading.Fault() ?? await AssessAsync(asOf, cancellation);
        return assessed.IsRefused ? assessed.Refusal : assessed.Value.Read(reading);
    }

    public async Task<Outcome<Assessment>> AssessAsync(DateTimeOffset? asOf, CancellationToken cancellation)
    {
        if (asOf is { } time)
        {
            var then = await past.ListAsync(time, null, null, null, int.MaxValue - 1, cancellation);
            return then.IsRefused ? then.Refusal : await RunAsync(then.Value.Items, cancellation);
        }

        if (await now.StampAsync(cancellation) is var stamp && _known is { } known && known.Stamp == stamp)
        {
            return known.Assessment;
        }

        // One that is under way may have read the studies before the caller's last report.
        await Task.WhenAny(_running ?? Task.CompletedTask).WaitAsync(cancellation);
        return await Refresh().WaitAsync(cancellation);
    }

    /// <summary>For a page that must not wait: the latest assessment, if there is one, and whether it is out of date.</summary>
    public async Task<(Assessment? Assessment, bool IsBehind)> LatestAsync(CancellationToken cancellation)
    {
        var stamp = await now.StampAsync(cancellation);
        if (_known?.Stamp != stamp && Refresh() is var refreshing && stamp.Studies <= SmallNetwork)
        {
            await Task.WhenAny(refreshing, Task.Delay(TimeSpan.FromSeconds(5), cancellation));
        }

        var known = _known;
        return (known?.Assessment, known?.Stamp != stamp);
    }

    public void Dispose() => _threads.Dispose();

    /// <summary>It outlives the request that began it, so that the next one finds it done.</summary>
    private Task<Outcome<Assessment>> Refresh()
    {
        lock (_lock)
        {
            return _running = _running is { IsCompleted: false }
                ? _running
                : Task.Run(() => RefreshAsync(host.ApplicationStopping));
        }
    }

    private async Task<Outcome<Assessment>> RefreshAsync(CancellationToken stopping)
    {
        var stamp = await now.StampAsync(stopping);
        var assessed = _known is { } known && known.Stamp == stamp
            ? known.Assessment
            : await RunAsync(await now.InBriefAsync(stopping), stopping);
        _known = assessed.IsRefused ? _known : new(stamp, assessed.Value);
        return assessed;
    }

    private async Task<Outcome<Assessment>> RunAsync(IEnumerable<Study> listed, CancellationToken cancellation)
    {
        var studies = await listed.ToAsyncEnumerable().Select(queries.CompleteAsync).ToListAsync(cancellation);
        return await _threads.RunAsync<Assessment>(options => new Assessment(studies, options), cancellation);
    }

    private sealed record Known((long Studies, decimal Writes) Stamp, Assessment Assessment);
}
