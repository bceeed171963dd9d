using System.Globalization;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Sequential.Platform.Tests;

internal static class Nodes
{
    public const string Design = """{"design":{"limit":10000}}""";

    public static Task<ServerProcess> StartAsync(string database, Dictionary<string, string>? environment = null) =>
        ServerProcess.StartAsync(["--postgres", database, "--silo-port", $"{FreePort.Next()}"], environment);

    /// <summary>For a test that needs the server's own services.</summary>
    public static async Task<Server> StartInProcessAsync(string database, Dictionary<string, string?> settings)
    {
        var server = await Server.StartAsync(
            new(settings)
            {
                ["Urls"] = $"http://127.0.0.1:{FreePort.Next()}",
                ["Postgres"] = database,
                ["SiloPort"] = settings.GetValueOrDefault("SiloPort") ?? $"{FreePort.Next()}",
                ["DrainSeconds"] = "0",
                ["Logging:Console:LogLevel:Default"] = "Critical",
            },
            settingsFile: null,
            CancellationToken.None);

        // A node that is slow to stop ends its process, which here holds every other test, on a machine that they keep busy.
        server.Services.GetRequiredService<IOptions<HostOptions>>().Value.ShutdownTimeout = TimeSpan.FromMinutes(5);
        return server;
    }

    public static Task<Answer> SubmitAsync(this INode node, string study, int week) => node.Http.PostAsync(
        $"studies/{study}/reports", $$"""{"id":"{{week}}","reports":[{"period":{{week}},"observed":1,"expected":1}]}""");

    /// <summary>Sends again after a 503, as a client should.</summary>
    public static async Task<Receipt> DeliverAsync(this INode node, string study, int week) => (await Eventually.GetAsync(
        () => node.SubmitAsync(study, week), answer => answer.Status != HttpStatusCode.ServiceUnavailable)).As<Receipt>();

    public static async Task<HttpStatusCode> ProbeAsync(this HttpClient http, string path)
    {
        using var response = await http.GetAsync(new Uri(path, UriKind.Relative));
        return response.StatusCode;
    }

    public static Task<string> MetricsAsync(this ServerProcess node) =>
        node.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative));

    /// <summary>The values of a metric's series that have <paramref name="label"/>.</summary>
    public static double[] Series(this string metrics, string name, string label = "") =>
    [
        .. metrics.Split('\n')
            .Where(line => line.Split('{', ' ')[0] == name && line.Contains(label, StringComparison.Ordinal))
            .Select(line => line[Math.Max(line.LastIndexOf('}') + 1, name.Length)..].Trim().Split(' ')[0])
            .Select(value => double.Parse(value, CultureInfo.InvariantCulture)),
    ];
}
