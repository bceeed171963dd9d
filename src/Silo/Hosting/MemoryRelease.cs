using Microsoft.Extensions.Hosting;
using Sequential.Grains;

namespace Sequential.Silo;

/// <summary>Compacts memory at times when that is worth its pause.</summary>
internal sealed class MemoryRelease(Occupancy occupancy, TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private static long Gaps => GC.GetGCMemoryInfo().GenerationInfo[GC.MaxGeneration].FragmentationAfterBytes;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(Interval, clock);
        var policy = new CompactionPolicy();
        while (await ticks.WaitForNextTickAsync(stoppingToken))
        {
            if (policy.Next(occupancy.Studies, occupancy.Visitors, Gaps) is { } mode)
            {
                GC.Collect(GC.MaxGeneration, mode, blocking: true, compacting: true);
                policy.LastingGaps = Gaps;
            }
        }
    }
}
