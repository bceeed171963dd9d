using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Sequential.Platform.Tests;

/// <summary>A whole server in this process, which is quick to start. It cannot be killed, and shares its metrics.</summary>
internal sealed class LocalNode : INode, ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<string> _log = new();
    private bool _isStopped;

    private LocalNode(Server server)
    {
        (Server, Url) = (server, server.Urls.Single());
        Http = new(new SocketsHttpHandler { Expect100ContinueTimeout = Eventually.Patience })
        {
            BaseAddress = new($"{Url}/api/v1/"),
        };
        Get<ILoggerFactory>().AddProvider(this);
    }

    public Server Server { get; }

    public string Url { get; }

    public HttpClient Http { get; }

    /// <summary>What it has logged since it started.</summary>
    public string Log => string.Join('\n', _log);

    /// <param name="database">A connection string.</param>
    /// <param name="settings">Such as <c>RabbitMq=amqp://…</c>.</param>
    public static async Task<LocalNode> StartAsync(string database, params string[] settings)
    {
        var named = settings.Select(setting => setting.Split('=', 2)).ToDictionary(pair => pair[0], string? (pair) => pair[1]);
        return new(await Nodes.StartInProcessAsync(database, named));
    }

    public T Get<T>()
        where T : notnull => Server.Services.GetRequiredService<T>();

    public Task<ToolResult> RunAsync(params string[] arguments) => ToolProcess.RunAsync([.. arguments, "--server", Url]);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await (Interlocked.Exchange(ref _isStopped, true) ? default : Server.DisposeAsync());
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue($"{formatter(state, exception)} {exception?.Message}");

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void IDisposable.Dispose()
    {
    }
}
