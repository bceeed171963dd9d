using System.Threading.RateLimiting;
using Microsoft.Extensions.Logging;

namespace Sequential.Silo;

/// <summary>Counts bad credentials by the address that sent them. The limit also bounds what they can write to the log.</summary>
internal sealed partial class FailedAttempts(ILogger<FailedAttempts> log) : IDisposable
{
    public const int PerMinute = 30;

    private readonly PartitionedRateLimiter<HttpContext> _limiter =
        RequestLimits.Per(RequestLimits.Address, PerMinute, TimeSpan.FromMinutes(1));

    public bool AreTooMany(HttpContext context) => !Acquire(context, 0);

    /// <returns>What to answer: <paramref name="denial"/>, or past the limit a 429.</returns>
    public Denial Count(HttpContext context, Denial denial)
    {
        if (!Acquire(context, 1))
        {
            return Denial.TooMany("Too many bad credentials came from this address. Mend them, and try again in a minute.", 60);
        }

        LogRefused(context.Address(), denial.Message);
        return denial;
    }

    public void Dispose() => _limiter.Dispose();

    private bool Acquire(HttpContext context, int permits)
    {
        using var lease = _limiter.AttemptAcquire(context, permits);
        return lease.IsAcquired;
    }

    [LoggerMessage(LogLevel.Warning, "Refused credentials from {Address}: {Reason}")]
    private partial void LogRefused(string address, string reason);
}
