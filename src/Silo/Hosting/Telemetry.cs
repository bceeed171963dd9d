using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Sequential.Silo;

/// <summary>Metrics for Prometheus to fetch. Metrics and traces are sent only when an OTLP endpoint is set.</summary>
internal static class Telemetry
{
    private const string OrleansMeter = "Microsoft.Orleans";

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("sequential").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(PlatformMetrics.MeterName, OrleansMeter, "Microsoft.AspNetCore.Hosting", "System.Runtime", "Npgsql")

                // Orleans has a hundred instruments, some with a series for every silo that ever lived.
                .AddView(instrument => instrument is { Meter.Name: OrleansMeter, Name: not "orleans-catalog-activations" }
                    ? MetricStreamConfiguration.Drop
                    : null)
                .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));

        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is not { Length: > 0 } endpoint)
        {
            return;
        }

        // The exporter would pass over a malformed address, and send to its default one.
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new StartupException("OTEL_EXPORTER_OTLP_ENDPOINT must be a URL such as http://collector:4317.");
        }

        builder.UseOrleans(silo => silo.AddActivityPropagation());
        telemetry
            .WithMetrics(metrics => metrics.AddOtlpExporter())
            .WithTracing(traces => traces
                .AddAspNetCoreInstrumentation(requests => requests.Filter =
                    context => !context.Request.Path.StartsWithSegments("/health") && context.Request.Path != "/metrics")
                .AddSource("Microsoft.Orleans.Application")
                .AddOtlpExporter());
    }

    public static void MapMetrics(this WebApplication app)
    {
        // In this order: the counters start at zero, and a measurement made before anything listens is lost.
        app.Services.GetRequiredService<MeterProvider>();
        app.Services.GetRequiredService<PlatformMetrics>();
        app.MapPrometheusScrapingEndpoint("/metrics").Requires(Role.Viewer);
    }
}
