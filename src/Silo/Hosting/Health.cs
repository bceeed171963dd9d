using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Sequential.Silo;

internal static class Health
{
    public static void AddHealth(this IServiceCollection services) => services.AddHealthChecks().AddCheck<Readiness>("ready");

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        // Liveness asks nothing of other services: restarting every node would not bring a database back.
        routes.MapHealthChecks("/health/live", new() { Predicate = _ => false }).AllowAnonymous().ShortCircuit();
        routes.MapHealthChecks("/health/ready").AllowAnonymous().ShortCircuit();
    }

    /// <summary>Kestrel starts last, so a node that answers at all has joined the cluster.</summary>
    private sealed class Readiness(DatabaseWatch database, IHostApplicationLifetime lifetime) : IHealthCheck
    {
        private bool IsReady => database.CanCommit && !lifetime.ApplicationStopping.IsCancellationRequested;

        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            Task.FromResult(IsReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
