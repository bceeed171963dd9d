using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Settles parked messages, each study's in order, as soon as their study can be written.</summary>
internal sealed class Unparking(
    ParkedMessages parked, ReportIntake intake, Rejections rejections, FeedMetrics metrics, TimeProvider clock, ILogger logger)
{
    private const int LanesAtOnce = 16;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Outage _outage = new("Storing parked reports", logger, clock);

    /// <summary>Runs until it is stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                if (await LanesAsync(stop) is [_, ..])
                {
                    await parked.InTurnAsync(() => DrainAsync(stop), stop);
                }
            }
            catch (Exception fault) when (!stop.IsCancellationRequested)
            {
                metrics.Parked(null);
                _outage.Failed(Outage.Cause(fault));
            }

            await Task.Delay(Pause, clock, stop);
        }
    }

    private async Task<string[]> LanesAsync(CancellationToken stop)
    {
        var lanes = await parked.LanesAsync(stop);
        metrics.Parked(lanes.Values.Sum());
        if (lanes.Count == 0)
        {
            _outage.Worked();
        }

        return [.. lanes.Keys];
    }

    // Lanes start in random order, so that many which stay stuck cannot keep out one that would move.
    private async Task DrainAsync(CancellationToken stop)
    {
        using var oneLarge = new SemaphoreSlim(1);
        Dictionary<string, Task> running = [];
        try
        {
            while (await LanesAsync(stop) is [_, ..] lanes)
            {
                running = running.Where(lane => !lane.Value.IsCompleted).ToDictionary();
                foreach (var lane in lanes.Except(running.Keys).Shuffle().Take(LanesAtOnce - running.Count).ToList())
                {
                    running[lane] = DrainAsync(lane, oneLarge, stop);
                }

                await Task.WhenAny([.. running.Values, Task.Delay(Pause, clock, stop)]);
            }
        }
        finally
        {
            await Task.WhenAll(running.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task DrainAsync(string lane, SemaphoreSlim oneLarge, CancellationToken stop)
    {
        try
        {
            while (await parked.OldestAsync(lane, stop) is { } oldest)
            {
                await (oldest.Message.IsLarge ? oneLarge.WaitAsync(stop) : Task.CompletedTask);
                try
                {
                    await SettleAsync(oldest, stop);
                }
                finally
                {
                    _ = oldest.Message.IsLarge ? oneLarge.Release() : 0;
                }
            }
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            _outage.Failed($"Study {Text.Quote(lane)}: {Outage.Cause(fault)}");
            await Task.Delay(Pause, clock, stop);
        }
    }

    private async Task SettleAsync(ParkedMessages.Parked oldest, CancellationToken stop)
    {
        var (message, read) = (oldest.Message, oldest.Message.Read());
        var refusal = read.IsRefused ? read.Refusal : await intake.TrySubmitAsync(read.Value, message.Sender, stop);
        if (refusal?.Kind == RefusalKind.Unavailable)
        {
            throw new IOException($"{refusal}");
        }

        await (refusal is null ? Task.CompletedTask : rejections.RejectAsync(message, read.Value, refusal, stop));
        await parked.RemoveAsync(oldest);
    }
}
