using System.Threading.RateLimiting;

namespace Sequential.Silo;

/// <summary>Bounds the API requests in flight, and so their memory. A refusal comes before the body is read.</summary>
internal static class Admission
{
    public const int Running = 256;
    public const int Waiting = 1_024;

    private static readonly Refusal Busy =
        Refusal.Unavailable("This node has too many requests in flight. Send the request again.");

    public static void UseAdmission(this WebApplication app)
    {
        var database = app.Services.GetRequiredService<DatabaseWatch>();
        var turns = new ConcurrencyLimiter(new() { PermitLimit = Running, QueueLimit = Waiting });
        app.Lifetime.ApplicationStopped.Register(turns.Dispose);
        app.Use(async (context, next) =>
        {
            if (!context.Request.Path.StartsWithSegments("/api"))
            {
                await next(context);
                return;
            }

            using var turn = database.IsDown ? null : await turns.AcquireAsync(1, context.RequestAborted);

            // The database may have gone while the request waited.
            if (turn is null || database.IsDown)
            {
                await Database.Unreachable.ToResult().ExecuteAsync(context);
            }
            else if (!turn.IsAcquired)
            {
                await Busy.ToResult().ExecuteAsync(context);
            }
            else
            {
                await next(context);
            }
        });
    }
}
