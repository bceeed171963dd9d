using System.Diagnostics;
using System.Globalization;

namespace Sequential.Harness;

/// <summary>A file system in memory that can be made full. Only programs that run under <see cref="Launcher"/> see it.</summary>
/// <remarks>A shell holds it in a mount namespace, which needs no root. Both end when this process closes its pipe.</remarks>
public sealed class SmallDisk : IAsyncDisposable
{
    private const string Hold = """
        set -e
        mv "$0" "$0.first" && mkdir "$0"
        mount -t tmpfs -o size=4g,mode=700 tmpfs "$0"
        cp -a "$0.first/." "$0"
        while echo done && read -r size; do
          if [ "$size" = full ]; then
            # It cannot shrink below what is in use, which may grow meanwhile. A temporary file may also go, so do it again.
            for _ in 1 2 3; do
              until mount -o "remount,size=$(df -k --output=used "$0" | tail -n 1 | tr -d ' ')k" "$0" 2>/dev/null; do :; done
            done
          else
            mount -o remount,size=4g "$0"
          fi
        done
        """;

    private static readonly string[] Namespaces = ["--user", "--map-root-user", "--mount"];

    private readonly Process _shell;

    private SmallDisk(Process shell) => _shell = shell;

    /// <summary>Containers and some distributions forbid the namespaces, and other systems than Linux lack them.</summary>
    public static bool IsPossible { get; } = OperatingSystem.IsLinux() && CanMount();

    /// <summary>The second namespace makes the program an ordinary user again, as PostgreSQL demands.</summary>
    public IReadOnlyList<string> Launcher =>
    [
        "nsenter", "--target", _shell.Id.ToString(CultureInfo.InvariantCulture), "--user", "--mount", "--preserve-credentials",
        "unshare", "--map-user=1", "--map-group=1",
    ];

    /// <summary>Moves what is in a folder to a new disk, which then stands in its place.</summary>
    public static async Task<SmallDisk> MountAsync(string folder)
    {
        var start = new ProcessStartInfo("unshare", [.. Namespaces, "sh", "-c", Hold, folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        var disk = new SmallDisk(Process.Start(start)!);
        await disk.DoneAsync();
        return disk;
    }

    public Task FillAsync() => ResizeAsync("full");

    public Task MakeRoomAsync() => ResizeAsync("roomy");

    public async ValueTask DisposeAsync()
    {
        _shell.StandardInput.Close();
        await _shell.WaitForExitAsync();
        _shell.Dispose();
    }

    private static bool CanMount()
    {
        using var folder = new TemporaryFolder();
        string[] arguments = [.. Namespaces, "mount", "-t", "tmpfs", "tmpfs", folder.Path];
        using var trial = Process.Start(new ProcessStartInfo("unshare", arguments) { RedirectStandardError = true })!;
        trial.WaitForExit();
        return trial.ExitCode == 0;
    }

    private async Task ResizeAsync(string size)
    {
        await _shell.StandardInput.WriteLineAsync(size);
        await DoneAsync();
    }

    private async Task DoneAsync()
    {
        if (await _shell.StandardOutput.ReadLineAsync() is null)
        {
            throw new InvalidOperationException("A small disk needs Linux, with the right to make user and mount namespaces.");
        }
    }
}
