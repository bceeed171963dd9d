using System.Diagnostics;

namespace Sequential.Faults;

/// <summary>Kills a silo if this process is itself killed, and so cannot. A shell waits on a pipe that only we hold.</summary>
internal static class Tether
{
    private const string Watch = """trap '' INT TERM HUP; exec >/dev/null 2>&1; read -r _ || kill -9 "$0" """;

    /// <summary>Completes when the silo has ended. The shell is dismissed then, since the id may go to another process.</summary>
    public static async Task HoldAsync(ServerProcess silo)
    {
        var start = new ProcessStartInfo("sh", ["-c", Watch, $"{silo.Id}"]) { RedirectStandardInput = true };
        using var shell = Process.Start(start)!;
        while (!silo.HasExited)
        {
            await Task.Delay(100);
        }

        await shell.StandardInput.WriteLineAsync();
        await shell.WaitForExitAsync();
    }
}
