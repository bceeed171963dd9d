using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Settles parked messages, each study's in order, as soon as their study can be written.</summary>
/// <remarks>They have been acknowledged, so it runs with or without a broker, and needs one only to reject.</remarks>
internal sealed class Unparking(
    ParkedMessages parked, Senders senders, FeedMetrics metrics, TimeProvider clock, ILogger<Unparking> logger,
    BrokerAddress? broker = null) : BackgroundService
{
    private const int LanesAtOnce = 16;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Breath = TimeSpan.FromMilliseconds(20);

    private readonly ReportIntake _intake = new(senders.SubmitAsync, clock, logger);
    private readonly Outage _outage = new("Storing parked reports", logger, clock);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await Task.Delay(Pause, clock, stoppingToken);
            try
            {
                if (await LanesAsync(stoppingToken) is [_, ..])
                {
                    await parked.InTurnAsync(() => DrainAsync(stoppingToken), stoppingToken);
                }
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }
            catch (Exception fault)
            {
                metrics.Parked(null);
                _outage.Failed(Outage.Cause(fault));
            }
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
                await (oldest.Message.IsLarge ? SettleAloneAsync(oldest, oneLarge, stop) : SettleAsync(oldest, stop));
            }

            // It may be waiting for another lane, and must not be asked again at once.
            await Task.Delay(Breath, clock, stop);
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            _outage.Failed($"Study {Text.Quote(lane)}: {Outage.Cause(fault)}");
            await Task.Delay(Pause, clock, stop);
        }
    }

    private async Task SettleAloneAsync(ParkedMessages.Parked oldest, SemaphoreSlim oneLarge, CancellationToken stop)
    {
        await oneLarge.WaitAsync(stop);
        try
        {
            await SettleAsync(oldest, stop);
        }
        finally
        {
            oneLarge.Release();
        }
    }

    private async Task SettleAsync(ParkedMessages.Parked oldest, CancellationToken stop)
    {
        var message = oldest.Message;
        var read = message.Read();
        var refusal = read.IsRefused ? read.Refusal : await _intake.TrySubmitAsync(read.Value, message.Sender, stop);
        if (refusal?.Kind == RefusalKind.Unavailable)
        {
            throw new IOException($"{refusal}");
        }

        if (refusal is not null)
        {
            var address = broker ?? throw new IOException($"A message must be rejected, but there is no broker: {refusal}");
            await using var link = await BrokerLink.OpenAsync(address, "rejections", stop);
            await new Rejections(link, address, metrics, clock, logger).RejectAsync(message, read.Value, refusal, stop);
        }

        await parked.RemoveAsync(oldest);
    }
}
