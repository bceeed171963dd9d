using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sequential.Platform.Tests;

public sealed class CalculatorProcessTests
{
    private static readonly TableCalculation Table = new(new(), [5, 300, 20, 1_000], [1, 4], [0, 2], [1.5, 2]);

    [Theory]
    [InlineData("cv -T 20")]
    [InlineData("cv -T 20 --json")]
    [InlineData("power -T 20 --rr 2 --json")]
    [InlineData("sample-size --rr 2 --json")]
    [InlineData("table -T 20 --group-sizes 2 --json")]
    [InlineData("compare --rr 2 --json")]
    public async Task A_calculator_loads_nothing_of_the_server(string command)
    {
        var hook = new Dictionary<string, string> { ["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location };
        string[] unwanted =
            ["Orleans", "Microsoft.AspNetCore", "Microsoft.Extensions", "Marten", "Npgsql", "Sequential.Silo", "OxyPlot"];

        var result = await ToolProcess.RunAsync(command.Split(' '), null, hook);

        Assert.NotEmpty(result.Succeeded());
        Assert.Contains("Sequential.Statistics", result.Error);
        Assert.DoesNotContain(
            result.Error.Split('\n'), name => unwanted.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task An_interrupted_table_stops_with_no_result()
    {
        using var tool = ToolProcess.Start(["table", "-T", "1000000", "-M", string.Join(',', Enumerable.Range(1, 1_000))]);
        try
        {
            // Well past its start-up, even on a slow processor: until it calculates, a signal simply ends it.
            await Eventually.TrueAsync(() => tool.TotalProcessorTime > TimeSpan.FromSeconds(2));

            // Handled as Ctrl-C is, which a test run in the background would ignore. Unhandled, it would exit with 143.
            using var kill = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);
            await Eventually.TrueAsync(() => tool.HasExited);

            Assert.Equal(130, tool.ExitCode);
            Assert.Empty(await tool.StandardOutput.ReadToEndAsync() + await tool.StandardError.ReadToEndAsync());
        }
        finally
        {
            tool.Kill();
        }
    }

    [Fact]
    public void A_table_is_the_same_on_one_core_and_on_all_and_its_progress_rises_to_one()
    {
        var progress = new Recorder();

        var (one, all) = (Table.Run(new() { SingleThreaded = true }).Value!, Table.Run(new() { Progress = progress }).Value!);

        Assert.Equal(32, one.Length);
        Assert.Equal(one, all);
        Assert.Equal(progress.Order(), progress);
        Assert.Equal(1, progress.Last(), 1e-9);
    }

    [Fact]
    public void A_cancelled_table_gives_no_partial_result()
    {
        using var stop = new CancellationTokenSource();
        var options = new Statistics.SolveOptions { Progress = new Recorder(stop.Cancel), CancellationToken = stop.Token };

        Assert.Throws<OperationCanceledException>(() => Table.Run(options));
    }

    private sealed class Recorder(Action? then = null) : ConcurrentQueue<double>, IProgress<double>
    {
        public void Report(double value)
        {
            Enqueue(value);
            then?.Invoke();
        }
    }
}
