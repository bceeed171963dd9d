using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sequential.Faults;

/// <summary>Three silos and their supervisor, which replaces one that ends unasked. Each start takes new ports.</summary>
internal sealed class Silos(string database, Uri broker) : IAsyncDisposable
{
    public const int Count = 3;

    /// <summary>Studies leave memory all the time, so that the faults meet checkpoints of every age.</summary>
    private static readonly Dictionary<string, string> Settings = new() { ["SEQUENTIAL_IDLESECONDS"] = "2" };

    private readonly ConcurrentQueue<ServerProcess> _started = [];
    private readonly ConcurrentDictionary<ServerProcess, bool> _struck = [];
    private readonly ConcurrentQueue<Task> _tethers = [];
    private readonly ServerProcess[] _places = new ServerProcess[Count];
    private readonly SemaphoreSlim _starting = new(1);
    private long _peakBytes;
    private int _turn;

    /// <summary>What the next silos run. By default, this build.</summary>
    public string? Tool { get; set; }

    public IEnumerable<ServerProcess> Started => _started;

    public ServerProcess[] Healthy => [.. _places.Where(silo => !_struck.ContainsKey(silo))];

    public int UnplannedExits { get; private set; }

    /// <summary>Each in turn, dead and frozen ones too, as behind a load balancer that has not noticed.</summary>
    public string AnyUrl() => Next(_places);

    public string HealthyUrl() => Next(Healthy is [_, ..] healthy ? healthy : _places);

    /// <summary>The most that one silo has had resident since the last call.</summary>
    public long TakePeakBytes() => Interlocked.Exchange(ref _peakBytes, 0);

    /// <summary>Leaves a silo alone until <see cref="ReplaceAsync"/>, whatever becomes of it.</summary>
    public ServerProcess Strike(ServerProcess silo)
    {
        _struck[silo] = true;
        return silo;
    }

    public Task KillAllAsync() => Task.WhenAll(_places.Select(silo => Strike(silo).KillAsync()));

    /// <summary>Starts a silo in each place that is empty or was struck.</summary>
    public Task ReplaceAsync() => StartAsync(silo => silo is null || _struck.ContainsKey(silo));

    public async Task SuperviseAsync(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(200, stop);
            _peakBytes = Math.Max(_peakBytes, _places.Max(ResidentBytes));
            if (_places.Count(EndedUnasked) is > 0 and var ended)
            {
                UnplannedExits += ended;
                await StartAsync(EndedUnasked);
            }
        }

        bool EndedUnasked(ServerProcess? silo) => silo is { HasExited: true } && !_struck.ContainsKey(silo);
    }

    /// <summary>SIGKILL ends a frozen process too.</summary>
    public async ValueTask DisposeAsync()
    {
        await _starting.WaitAsync();
        await Task.WhenAll([.. _started.Select(silo => silo.KillAsync()), .. _tethers]);
        await Task.WhenAll(_started.Select(silo => silo.DisposeAsync().AsTask()));
        _starting.Dispose();
    }

    private static long ResidentBytes(ServerProcess silo)
    {
        try
        {
            using var process = silo.HasExited ? null : Process.GetProcessById(silo.Id);
            return process?.WorkingSet64 ?? 0;
        }
        catch (Exception gone) when (gone is ArgumentException or InvalidOperationException)
        {
            return 0;
        }
    }

    private string Next(ServerProcess[] silos) => silos[Interlocked.Increment(ref _turn) % silos.Length].Url;

    private async Task StartAsync(Func<ServerProcess?, bool> isVacant)
    {
        await _starting.WaitAsync();
        try
        {
            await Task.WhenAll(Enumerable.Range(0, Count).Where(place => isVacant(_places[place])).Select(async place =>
            {
                var silo = await ServerProcess.StartAsync(
                    ["--postgres", database, "--rabbitmq", broker.AbsoluteUri, "--silo-port", $"{FreePort.Next()}"], Settings,
                    Tool is null ? null : new(Tool, ToolProcess.Checkout));
                _started.Enqueue(_places[place] = silo);
                _tethers.Enqueue(Tether.HoldAsync(silo));
            }));
        }
        finally
        {
            _starting.Release();
        }
    }
}
