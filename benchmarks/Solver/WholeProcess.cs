using System.Diagnostics;

namespace Sequential.Benchmarks.Solver;

/// <summary>A command, measured from its start to its exit.</summary>
internal sealed class WholeProcess(string path, string arguments)
{
    /// <summary>Another project's executable, of the same configuration as this one.</summary>
    public static string Built(string project, string name) =>
        Path.Combine(AppContext.BaseDirectory, "..", "..", project, new DirectoryInfo(AppContext.BaseDirectory).Name, name);

    public double Milliseconds() => Timing.Milliseconds(() =>
    {
        using var process = Start();
        Finish(process);
    });

    /// <summary>In a run of its own, because the peak can be read only while the process lives.</summary>
    public double PeakMegabytes()
    {
        using var process = Start();
        long peak = 0;
        while (!process.WaitForExit(2))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
            }
            catch (InvalidOperationException)
            {
                // It has just exited.
            }
        }

        Finish(process);
        return peak / 1e6;
    }

    private Process Start() => Process.Start(new ProcessStartInfo(path, arguments) { RedirectStandardOutput = true })!;

    private void Finish(Process process)
    {
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{path} {arguments} exited with {process.ExitCode}.");
        }
    }
}
