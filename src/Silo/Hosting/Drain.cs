using Microsoft.Extensions.Hosting;

namespace Sequential.Silo;

/// <summary>After SIGTERM the node is no longer ready, but goes on serving until load balancers have noticed.</summary>
/// <remarks>
/// The host then stops its services in reverse order: Kestrel, which finishes its requests, the feeds, and last the silo.
/// </remarks>
internal static class Drain
{
    /// <summary>For requests and the silo to finish, after the delay. The pods' grace period must allow for it.</summary>
    public static readonly TimeSpan Allowance = TimeSpan.FromSeconds(30);

    public static void AddDrain(this IServiceCollection services, TimeSpan delay) => services
        .Configure<HostOptions>(host => host.ShutdownTimeout = delay + Allowance)
        .AddHostedService(provider => ActivatorUtilities.CreateInstance<Pause>(provider, delay));

    /// <summary>Ends kept-alive connections between requests, so that none is closed just as a client sends on it.</summary>
    public static void UseDrain(this WebApplication app) => app.Use((context, next) =>
    {
        context.Response.OnStarting(() =>
        {
            if (app.Lifetime.ApplicationStopping.IsCancellationRequested && context.Request.Protocol == "HTTP/1.1")
            {
                context.Response.Headers.Connection = "close";
            }

            return Task.CompletedTask;
        });
        return next(context);
    });

    private sealed class Pause(TimeSpan delay, IHostApplicationLifetime lifetime, Halt halt) : IHostedLifecycleService
    {
        private CancellationTokenRegistration _overdue;

        public Task StoppingAsync(CancellationToken cancellationToken)
        {
            // Without a database, Orleans would go on trying to record its leaving for minutes.
            _overdue = cancellationToken.Register(() => halt.Now("It could not finish its work and leave the cluster in time."));
            return Task.Delay(lifetime.ApplicationStarted.IsCancellationRequested ? delay : TimeSpan.Zero, cancellationToken);
        }

        public Task StoppedAsync(CancellationToken cancellationToken) => _overdue.DisposeAsync().AsTask();

        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
