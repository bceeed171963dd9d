using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Hosting;

namespace Sequential.Silo;

internal static class RequestLimits
{
    /// <summary>For a route that does not call <see cref="JsonBody.LimitBody"/>.</summary>
    public const int DefaultBodyBytes = 1024 * 1024;

    public static void AddLimits(this WebApplicationBuilder builder, AccessSettings settings)
    {
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = DefaultBodyBytes;
            kestrel.AddServerHeader = false;
        });
        builder.Services.AddSingleton<FailedAttempts>().AddRateLimiter(limiter =>
        {
            limiter.GlobalLimiter = Per(
                context => context.User.Identity?.Name ?? context.Address(), settings.RateLimit, TimeSpan.FromSeconds(1));
            limiter.OnRejected = (rejected, _) => new(Denial
                .TooMany($"One caller may send {settings.RateLimit} requests a second. Wait, and send this one again.", 1)
                .WriteAsync(rejected.HttpContext));
        });
    }

    public static string Address(this HttpContext context) => context.Connection.RemoteIpAddress?.ToString() ?? "";

    public static PartitionedRateLimiter<HttpContext> Per(Func<HttpContext, string> caller, int permits, TimeSpan window)
    {
        Func<string, FixedWindowRateLimiterOptions> options = _ => new() { PermitLimit = permits, Window = window };
        return PartitionedRateLimiter.Create(
            (HttpContext context) => RateLimitPartition.GetFixedWindowLimiter(caller(context), options));
    }
}
