using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One build's server on an empty database, for a benchmark that makes its own studies and times reads.</summary>
internal sealed class BenchServer(ServerProcess server) : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();

    public static async Task<BenchServer> StartAsync(Bench bench, string tool) => new(await ServerProcess.StartAsync(
        ["--postgres", await bench.Postgres.CreateDatabaseAsync(), "--silo-port", $"{FreePort.Next()}"],
        new Dictionary<string, string>(),
        new(tool, ToolProcess.Checkout)));

    public async Task SendAsync(string[] command, string header, IEnumerable<string> rows)
    {
        var file = _folder.Combine("next.csv");
        await File.WriteAllLinesAsync(file, rows.Prepend(header));
        (await server.RunAsync([.. command, file, "--json"])).Succeeded();
    }

    /// <returns>What the tool printed.</returns>
    public async Task<string> RunAsync(params string[] command) => (await server.RunAsync(command)).Succeeded();

    public async Task<Usage> GetAsync(string url)
    {
        var cpuBefore = CpuSeconds();
        var started = Stopwatch.GetTimestamp();
        await server.Http.GetByteArrayAsync(new Uri(url, UriKind.Relative));
        return new(Stopwatch.GetElapsedTime(started).TotalSeconds, CpuSeconds() - cpuBefore, 0, 0);
    }

    /// <summary>The address of each page of the list of studies.</summary>
    public async Task<List<string>> StudyPagesAsync()
    {
        const string First = "studies?pageSize=1000";
        List<string> pages = [First];
        while (JsonNode.Parse(await server.Http.GetStringAsync(new Uri(pages[^1], UriKind.Relative)))?["next"] is { } next)
        {
            pages.Add($"{First}&after={Uri.EscapeDataString($"{next}")}");
        }

        return pages;
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        _folder.Dispose();
    }

    public double CpuSeconds()
    {
        using var process = Process.GetProcessById(server.Id);
        return process.TotalProcessorTime.TotalSeconds;
    }
}
