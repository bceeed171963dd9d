using System.Data.Common;
using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

internal delegate Task<Outcome<List<Warning>>> SubmitAs(Submission submission, string sender, bool dryRun);

/// <summary>Submits a message's reports, and tells a fault in the message from a fault in the platform.</summary>
internal sealed partial class ReportIntake(SubmitAs submit, TimeProvider clock, ILogger logger)
{
    private const int FaultsBeforeBlame = 5;
    private const int Probes = 16;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private static readonly Refusal Defect =
        Refusal.Invalid("", "The server met a fault of its own each time it tried this message. Its log has the details.");

    private readonly Outage _outage = new("Storing queued reports", logger, clock);

    /// <summary>Waits for as long as the platform is unavailable.</summary>
    /// <returns>Null once the submission is durable, or else why it cannot be accepted.</returns>
    public async Task<Refusal?> SubmitAsync(Submission submission, string sender, CancellationToken cancellation)
    {
        Backoff? backoff = null;
        while (true)
        {
            var refusal = await TrySubmitAsync(submission, sender, cancellation);
            if (refusal?.Kind != RefusalKind.Unavailable)
            {
                // Only a message that had to wait shows that the wait is over: other studies may never have stopped.
                if (backoff is not null)
                {
                    _outage.Worked();
                }

                return refusal;
            }

            _outage.Failed(refusal.ToString());
            backoff ??= new(LongestWait);
            await Task.Delay(backoff.Next(), clock, cancellation);
        }
    }

    /// <summary>As <see cref="SubmitAsync"/>, but says when the platform is unavailable instead of waiting for it.</summary>
    public async Task<Refusal?> TrySubmitAsync(Submission submission, string sender, CancellationToken cancellation)
    {
        var backoff = new Backoff(LongestWait);
        for (var faults = 1; ; faults++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var outcome = await submit(submission, sender, dryRun: false).WaitAsync(cancellation);

                // A sender to the queue gets no receipt.
                foreach (var warning in outcome.Value ?? [])
                {
                    LogWarning(IdOf(submission), AddresseeOf(submission), $"{Concerns.ToProblem(warning)}");
                }

                return outcome.Refusal;
            }
            catch (Exception) when (faults < FaultsBeforeBlame && !cancellation.IsCancellationRequested)
            {
                await Task.Delay(backoff.Next(), clock, cancellation);
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested)
            {
                if (fault is DbException or OutOfMemoryException || !await PlatformWorksAsync(sender).WaitAsync(cancellation))
                {
                    return Refusal.Unavailable(Outage.Cause(fault));
                }

                LogDefect(fault, IdOf(submission), AddresseeOf(submission));
                return Defect;
            }
        }
    }

    private static string IdOf(Submission submission) => Text.Quote(submission.Id ?? "");

    private static string AddresseeOf(Submission submission) => Text.Quote(submission.Study ?? submission.Protocol ?? "");

    /// <summary>Dry runs for studies that do not exist are spread over the silos, and each reads the database.</summary>
    private async Task<bool> PlatformWorksAsync(string sender)
    {
        try
        {
            var answers = await Task.WhenAll(
                Enumerable.Range(0, Probes).Select(
                    _ => submit(new() { Study = $"probe-{Guid.NewGuid()}" }, sender, dryRun: true)));
            return Array.TrueForAll(answers, answer => answer.Refusal?.Kind == RefusalKind.NotFound);
        }
        catch (Exception)
        {
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Submission {Submission} for study {Study} is stored, but may be mistaken: {Warning}")]
    private partial void LogWarning(string submission, string study, string warning);

    [LoggerMessage(LogLevel.Error, "Submission {Submission} for study {Study} fails every time, and is rejected")]
    private partial void LogDefect(Exception fault, string submission, string study);
}
