using System.Diagnostics;
using System.Globalization;

namespace Sequential.Statistics.Tests;

public sealed class ExecutionTests
{
    [Fact]
    public async Task Results_agree_with_hardware_intrinsics_switched_off()
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(dotnet, [typeof(Program).Assembly.Location])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_EnableHWIntrinsic"] = "0" },
        };
        using var child = Process.Start(start)!;
        var lines = (await child.StandardOutput.ReadToEndAsync()).TrimEnd().Split(Environment.NewLine);
        await child.WaitForExitAsync();

        Assert.Equal("accelerated: False", lines[0]);
        Assert.Equal(
            Program.Figures(),
            lines.Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
            (here, there) => Math.Abs(here - there) <= 1e-10);
    }

    [Fact]
    public void Threads_change_no_bit() => Assert.Equal(
        MaxSprt.CriticalValue(new Design(50_000), new SolveOptions { SingleThreaded = true }),
        MaxSprt.CriticalValue(new Design(50_000)));

    [Fact]
    public void Progress_rises_to_one()
    {
        var reports = new List<double>();
        MaxSprt.CriticalValue(new Design(5000), new Observer(reports.Add));

        Assert.InRange(reports.Count, 20, 501);
        Assert.Equal(reports.Order().Distinct(), reports);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void A_calculation_stops_when_it_is_cancelled_midway()
    {
        Action<SolveOptions>[] calculations =
        [
            options => MaxSprt.CriticalValue(new Design(100_000), options.Progress, options.CancellationToken),
            options => MaxSprt.Power(new Design(100_000, boundary: Boundary.Spending, groupSizes: [1]), [2], options),
            options => MaxSprt.SampleSize(new Design(1), 1.01, 0.9, options),
            options => MaxSprt.Compare(new Design(1), 1.01, 0.9, [2], options: options),
        ];
        Assert.All(calculations, calculation =>
        {
            using var cancellation = new CancellationTokenSource();
            var reports = 0;
            var progress = new Observer(_ =>
            {
                reports++;
                cancellation.Cancel();
            });

            Assert.Throws<OperationCanceledException>(
                () => calculation(new SolveOptions { Progress = progress, CancellationToken = cancellation.Token }));
            Assert.Equal(1, reports);
        });
    }

    private sealed class Observer(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
