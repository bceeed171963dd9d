using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Puts messages in the rejected queue.</summary>
internal sealed partial class Rejections(
    BrokerLink link, BrokerAddress address, FeedMetrics metrics, TimeProvider clock, ILogger logger)
{
    /// <summary>Completes once the broker has the copy safely.</summary>
    public async Task RejectAsync(ReportMessage message, Submission? submission, Refusal refusal, CancellationToken cancellation)
    {
        var rejection = Rejection.Of(submission, refusal, clock.GetUtcNow());
        await link.PublishAsync(Topology.Rejected, rejection.Label(message, address.User), message.Body, cancellation);
        metrics.Rejected();
        LogRejected(message.Sender, rejection.Reason);
    }

    [LoggerMessage(LogLevel.Warning, "A message from {Sender} was rejected: {Reason}")]
    private partial void LogRejected(string sender, string reason);
}
