using Microsoft.Extensions.Hosting;
using Sequential.Grains;

namespace Sequential.Silo;

/// <summary>Gives memory back once most visiting studies have left it.</summary>
/// <remarks>
/// An idle node allocates too little to start a collection, so next week's studies would be loaded beside last week's remains.
/// The pause follows what is still alive, which by then is little more than the residents.
/// </remarks>
internal sealed class MemoryRelease(Occupancy studies, TimeProvider clock) : BackgroundService
{
    private const int WorthAPause = 1_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(Interval, clock);
        var (most, before) = (0, 0);
        while (await ticks.WaitForNextTickAsync(stoppingToken))
        {
            // Only once the count has settled, since those that just left are held until their checkpoints are stored.
            var now = studies.Visitors;
            if (most >= WorthAPause && now <= most / 10 && before - now < WorthAPause)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                most = 0;
            }

            (most, before) = (Math.Max(most, now), now);
        }
    }
}
