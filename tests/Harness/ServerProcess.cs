using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Sequential.Harness;

/// <summary>A real <c>sequential serve</c> on a free loopback port, which can be signalled and killed.</summary>
public sealed class ServerProcess : INode
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ServerProcess(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment, Launch? launch)
    {
        _process = ToolProcess.Start(["serve", "--urls", Url, .. arguments], environment, launch);
        _process.OutputDataReceived += (_, _) => _ready.TrySetResult();
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        // After the default second, a body that is too large would be sent anyway, and break the pipe before its 413 is read.
        Http = new(new SocketsHttpHandler { Expect100ContinueTimeout = Eventually.Patience })
        {
            BaseAddress = new(Url + "/api/v1/"),
        };
    }

    public string Url { get; } = $"http://127.0.0.1:{FreePort.Next()}";

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public HttpClient Http { get; }

    public string Log => string.Join('\n', _log);

    /// <summary>Returns once the server says that it is ready.</summary>
    public static async Task<ServerProcess> StartAsync(
        IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null, Launch? launch = null)
    {
        var server = new ServerProcess(arguments, environment, launch);
        try
        {
            await server._ready.Task.WaitAsync(Eventually.Patience);
            using var ready = await server.Http.GetAsync(new Uri("/health/ready", UriKind.Relative));
            return server;
        }
        catch (Exception fault) when (fault is TimeoutException or HttpRequestException)
        {
            await server.DisposeAsync();
            throw new InvalidOperationException($"The server did not start:\n{server.Log}", fault);
        }
    }

    public Task<ToolResult> RunAsync(params string[] arguments) => ToolProcess.RunAsync([.. arguments, "--server", Url]);

    /// <param name="signal">Such as TERM, STOP or CONT.</param>
    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", signal, Id.ToString(CultureInfo.InvariantCulture)]);
        await kill.WaitForExitAsync();
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        return await ExitAsync();
    }

    /// <summary>Waits for the server to end, and gives the exit code.</summary>
    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return _process.ExitCode;
    }

    /// <summary><c>kill -9</c>, of the server alone.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
        Http.Dispose();
    }
}
