using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sequential.Silo.Embedded;

/// <summary>
/// A child process that is stopped when this process ends, however it ends. A shell waits beside the child on a pipe that
/// only we hold, and that the kernel closes even after <c>kill -9</c>. Both have a session of their own, so neither Ctrl-C
/// nor a signal to our process group reaches them.
/// </summary>
internal sealed class TetheredProcess : IAsyncDisposable
{
    private const int RememberedLines = 12;

    // $$ is the child, because the shell becomes it. No other process can get that id while the watcher is in its group.
    // The signal is repeated because a child that is only just starting may ignore it. After a minute it gets SIGKILL.
    // A zombie counts as ended, since a container may have nobody to reap it. Only the watcher keeps our standard error.
    private const string Tether = """
        signal=$1 litter=$2
        shift 2
        exec 3<&0 4>&2 </dev/null 2>&1
        ( (
          if read -r _ <&3; then litter=; fi
          tries=0
          while kill -s "$signal" $$ && [ $((tries += 1)) -le 600 ]; do
            if grep -qs '^State:.Z' /proc/$$/status; then break; fi
            [ $tries -lt 600 ] || signal=KILL
            sleep 0.1
          done
          [ -z "$litter" ] || rm -rf "$litter"
        ) >/dev/null 2>&1 & )
        exec "$@" 3<&- 4>&-
        """;

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lastLines = new();
    private int _disposed;

    private TetheredProcess(Process process, BoundedLog log)
    {
        _process = process;
        Id = process.Id;
        Exited = WaitForExitAsync(CopyOutputAsync(log));
    }

    public int Id { get; }

    /// <summary>Completes with the exit code.</summary>
    public Task<int> Exited { get; }

    /// <summary>The last lines that the child printed, to explain a failure.</summary>
    public string LastOutput => string.Join('\n', _lastLines);

    /// <summary>Starts a command in a clean environment.</summary>
    /// <param name="command">The program and its arguments, which no shell expands.</param>
    /// <param name="stopSignal">The name of the signal that stops the program, such as INT.</param>
    /// <param name="log">Takes all that the program prints.</param>
    /// <param name="litter">A folder to delete if this process ends without disposing the child.</param>
    public static TetheredProcess Start(IEnumerable<string> command, string stopSignal, BoundedLog log, string? litter = null)
    {
        string[] tethered = [.. NewSession(), "/bin/sh", "-c", Tether, "sh", stopSignal, litter ?? "", .. command];
        return new TetheredProcess(Process.Start(ShortCommand.Describe(tethered))!, log);
    }

    /// <summary>Sends the stop signal, and waits until the child and its watcher have ended.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            ReleaseWatcher();
            await Exited;
            using var heldByWatcher = _process.StandardError;
            await heldByWatcher.ReadToEndAsync();
            _process.Dispose();
        }
    }

    private static string[] NewSession()
    {
        if (ShortCommand.Find("setsid") is { } setsid)
        {
            return [setsid];
        }

        // macOS has no setsid command, but it has Perl.
        if (ShortCommand.Find("perl") is { } perl)
        {
            return [perl, "-MPOSIX=setsid", "-e", "setsid; exec @ARGV"];
        }

        throw new StartupException($"The program setsid is missing. Install it with: {InstallCommand.For("util-linux")}");
    }

    // A line before the end of the input tells the watcher that we are alive to clear up.
    private void ReleaseWatcher()
    {
        try
        {
            using var input = _process.StandardInput;
            input.WriteLine();
        }
        catch (IOException)
        {
            // The watcher is gone, so the child cannot be asked to stop.
            _process.Kill();
        }
    }

    private async Task CopyOutputAsync(BoundedLog log)
    {
        using var output = _process.StandardOutput;
        while (await output.ReadLineAsync() is { } line)
        {
            log.Append(line);
            _lastLines.Enqueue(line);
            if (_lastLines.Count > RememberedLines)
            {
                _lastLines.TryDequeue(out _);
            }
        }
    }

    private async Task<int> WaitForExitAsync(Task outputCopied)
    {
        await _process.WaitForExitAsync();

        // The last words say why it ended, but a child of the child may keep the pipe open.
        await Task.WhenAny(outputCopied, Task.Delay(TimeSpan.FromSeconds(1)));
        return _process.ExitCode;
    }
}
