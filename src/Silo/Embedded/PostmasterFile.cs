using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Sequential.Silo.Embedded;

/// <summary>What PostgreSQL says about itself in <c>postmaster.pid</c>.</summary>
/// <param name="ProcessId">The server's process.</param>
/// <param name="Started">When that process started.</param>
/// <param name="Status">One of starting, ready and stopping; empty in the first moments.</param>
internal sealed record PostmasterFile(int ProcessId, DateTimeOffset Started, string Status)
{
    private const string Name = "postmaster.pid";

    private static readonly TimeSpan SignalPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(75);

    /// <summary>Reads the file of a cluster; null if it is absent or torn.</summary>
    public static PostmasterFile? Read(string cluster)
    {
        try
        {
            var lines = File.ReadAllLines(Path.Combine(cluster, Name));
            if (lines.Length < 3
                || !int.TryParse(lines[0], CultureInfo.InvariantCulture, out var id)
                || !uint.TryParse(lines[2], CultureInfo.InvariantCulture, out var started))
            {
                return null;
            }

            // A server in single-user mode writes its id as a negative number.
            var status = lines.ElementAtOrDefault(7)?.Trim() ?? "";
            return new(Math.Abs(id), DateTimeOffset.FromUnixTimeSeconds(started), status);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// Waits for a server that is still shutting down, and removes the file of one that is dead. PostgreSQL would refuse to
    /// start if the file were torn, or if its id now belonged to another process, as it often does in a restarted container.
    /// Should this misjudge a live server, PostgreSQL's own check of its shared memory still keeps a second one out.
    /// </summary>
    public static async Task WaitForPredecessorAsync(string cluster, CancellationToken cancellationToken)
    {
        var waited = Stopwatch.StartNew();
        while (Read(cluster) is { } file && file.IsRunning())
        {
            if (waited.Elapsed > (file.Status == "stopping" ? ShutdownPatience : SignalPatience))
            {
                throw new StartupException(
                    $"Another PostgreSQL (process {file.ProcessId}) is running in '{cluster}'. " +
                    $"Stop it with 'kill -INT {file.ProcessId}', or choose another folder with --data.");
            }

            await Task.Delay(20, cancellationToken);
        }

        File.Delete(Path.Combine(cluster, Name));
    }

    private bool IsRunning()
    {
        try
        {
            // A process that is dead but not yet reaped has no memory.
            using var process = Process.GetProcessById(ProcessId);
            return process.ProcessName is "postgres" or "postmaster"
                && process.WorkingSet64 > 0
                && process.StartTime.ToUniversalTime() < Started.UtcDateTime.AddSeconds(5);
        }
        catch (Exception exception) when (exception is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }
}
