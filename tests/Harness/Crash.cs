using System.Diagnostics;
using Sequential.Silo.Embedded;

namespace Sequential.Harness;

internal static class Crash
{
    /// <summary>Ends a service and its children with SIGKILL, so that it can neither save nor say anything.</summary>
    public static async Task CrashAsync(this TetheredProcess service)
    {
        if (!service.Exited.IsCompleted)
        {
            using var process = Process.GetProcessById(service.Id);
            process.Kill(entireProcessTree: true);
        }

        await service.DisposeAsync();
    }
}
