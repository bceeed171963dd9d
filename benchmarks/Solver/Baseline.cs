using System.Diagnostics;
using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Benchmarks.Solver;

/// <summary>Another solver, run as a process. It times itself, so that its start-up is not counted.</summary>
internal sealed class Baseline(string path)
{
    public string Path => path;

    public double Milliseconds(Design design, double expectedValue)
    {
        var arguments = FormattableString.Invariant($"{design.Limit} {design.MinEvents} {design.Alpha}");
        using var process = Process.Start(new ProcessStartInfo(path, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        return output.Split(' ') is [var value, _, var milliseconds] && Math.Abs(Parse(value) - expectedValue) < 1e-8
            ? Parse(milliseconds)
            : throw new InvalidDataException($"For {arguments} our value is {expectedValue}, but the baseline printed: {output}");
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
