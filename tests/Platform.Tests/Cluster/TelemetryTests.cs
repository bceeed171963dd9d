using System.Collections.Concurrent;
using System.Net;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class TelemetryTests
{
    [Fact]
    public async Task Metrics_count_what_happened_name_no_study_and_reach_a_collector_with_the_traces()
    {
        const string Study = "tell-tale";
        var endpoint = $"http://127.0.0.1:{FreePort.Next()}/";
        using var collector = new HttpListener { Prefixes = { endpoint } };
        collector.Start();
        ConcurrentBag<(string? Path, string Body)> exports = [];
        _ = Task.Run(() => CollectAsync(collector, exports));
        await using var node = await Nodes.StartAsync(await Shared.DatabaseAsync(), new()
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["SEQUENTIAL_DRAINSECONDS"] = "0",
        });

        await node.Http.PutAsync($"studies/{Study}", Nodes.Design);
        await node.Http.PutAsync($"studies/{Study}-2", Nodes.Design);
        foreach (var week in new[] { 1, 2, 2 })
        {
            await node.SubmitAsync(Study, week);
        }

        await node.SubmitAsync($"{Study}-unknown", 1);
        await node.Http.AskAsync($"{Study}/no-route");

        var metrics = await node.MetricsAsync();
        Assert.Equal([2, 1, 1], new[] { "accepted", "duplicate", "rejected" }.SelectMany(
            outcome => metrics.Series("sequential_reports_total", outcome)));
        Assert.Equal([1, 1], metrics.Series("sequential_critical_values_total"));
        Assert.Equal([0], metrics.Series("sequential_signals_total"));
        Assert.Equal([4], metrics.Series("sequential_commit_duration_seconds_count"));
        Assert.NotEmpty(metrics.Series("http_server_request_duration_seconds_count", "{study}"));
        Assert.DoesNotMatch($"{Study}|Username", metrics);

        Assert.Equal(0, await node.StopAsync());
        Assert.Contains(exports, export => export.Path == "/v1/metrics" && export.Body.Contains("sequential.reports"));
        Assert.Contains(exports, export => export.Path == "/v1/traces" && export.Body.Contains("/studies/{study}/reports"));
        Assert.Contains(exports, export => export.Path == "/v1/traces" && export.Body.Contains("IStudyGrain/Submit"));
    }

    private static async Task CollectAsync(HttpListener collector, ConcurrentBag<(string?, string)> exports)
    {
        while (true)
        {
            var export = await collector.GetContextAsync();
            using var body = new StreamReader(export.Request.InputStream);
            exports.Add((export.Request.RawUrl, await body.ReadToEndAsync()));
            export.Response.Close();
        }
    }
}
