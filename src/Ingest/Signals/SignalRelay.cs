using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>
/// Sends every committed signal, or retraction, to one channel, in order and at least once. It never gives one up.
/// </summary>
internal sealed partial class SignalRelay(
    ISignalChannel channel, SignalCursors cursors, FeedMetrics metrics, TimeProvider clock, ILogger<SignalRelay> logger)
    : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(15);

    private readonly Outage _outage = new($"Sending {channel.Carries.Name} by {channel.Name}", logger, clock);
    private readonly Backoff _backoff = new(channel.LongestWait);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using (channel)
        {
            while (!stoppingToken.IsCancellationRequested)
            {
                var wait = await CatchUpAsync(stoppingToken);
                await Task.Delay(wait, clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <returns>How long to wait before the next round.</returns>
    private async Task<TimeSpan> CatchUpAsync(CancellationToken stop)
    {
        long? unpublished = null;
        try
        {
            unpublished = await cursors.UnpublishedAsync(channel, stop);
            metrics.Unpublished(channel.Name, unpublished);
            while (unpublished > 0 && await cursors.AdvanceAsync(channel, notice => SendAsync(notice, stop), stop))
            {
                unpublished--;
                metrics.Unpublished(channel.Name, unpublished);
                _backoff.Reset();
            }

            if (unpublished == 0)
            {
                _outage.Worked();
                _backoff.Reset();
            }

            return Poll;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return TimeSpan.Zero;
        }
        catch (PauseException pause)
        {
            LogPaused(channel.Name, pause.Message);
            return Poll;
        }
        catch (Exception fault)
        {
            metrics.Unpublished(channel.Name, unpublished);
            _outage.Failed(Outage.Cause(fault));

            // The receiver is not to blame while the database is down, so that builds up no long wait.
            return unpublished is null ? Poll : _backoff.Next();
        }
    }

    private async Task SendAsync(Notice notice, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(AnswerWithin);
        try
        {
            await channel.SendAsync($"{notice.Id}", notice.Json, deadline.Token);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            throw new TimeoutException($"There was no answer in {AnswerWithin.TotalSeconds} seconds.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "Signals by {Channel} wait: {Cause}")]
    private partial void LogPaused(string channel, string cause);
}
