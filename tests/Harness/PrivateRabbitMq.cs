using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using Sequential.Silo.Embedded;

namespace Sequential.Harness;

/// <summary>A real, throw-away RabbitMQ that listens on loopback only. It ends with this process.</summary>
public sealed class PrivateRabbitMq : IAsyncDisposable
{
    private const string Guest = "guest";

    private readonly TemporaryFolder _folder = new();
    private readonly RabbitMqNode _node;
    private TetheredProcess? _portMapper;
    private TetheredProcess? _broker;
    private int _virtualHosts;

    private PrivateRabbitMq()
    {
        _node = new RabbitMqNode(_folder);
        Uri = new Uri($"amqp://{Guest}:{Guest}@127.0.0.1:{_node.AmqpPort}/");
        Management = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{_node.ManagementPort}/api/"),
        };
        Management.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("guest:guest"u8));
    }

    /// <summary>The default virtual host, as the administrator guest.</summary>
    public Uri Uri { get; }

    /// <summary>The broker's HTTP API, as the administrator. Paths are relative to <c>/api/</c>.</summary>
    public HttpClient Management { get; }

    public static async Task<PrivateRabbitMq> StartAsync()
    {
        var rabbit = new PrivateRabbitMq();
        try
        {
            rabbit._portMapper = rabbit._node.StartPortMapper();
            await rabbit.RestartAsync();
            return rabbit;
        }
        catch
        {
            await rabbit.DisposeAsync();
            throw;
        }
    }

    /// <summary>Makes an empty virtual host, which isolates a test far more cheaply than a broker of its own.</summary>
    public async Task<Uri> CreateVirtualHostAsync()
    {
        var virtualHost = new Uri(Uri, $"test{Interlocked.Increment(ref _virtualHosts)}");
        await PutAsync($"vhosts/{NameOf(virtualHost)}", new { });
        await PermitAsync(Guest, virtualHost);
        return virtualHost;
    }

    /// <summary>Adds a user with all rights in one virtual host, and gives the user's address for it.</summary>
    public async Task<Uri> AddUserAsync(string name, string password, Uri? virtualHost = null)
    {
        virtualHost ??= Uri;
        var user = Uri.EscapeDataString(name);
        await PutAsync($"users/{user}", new { password, tags = "" });
        await PermitAsync(user, virtualHost);
        return new UriBuilder(virtualHost) { UserName = user, Password = Uri.EscapeDataString(password) }.Uri;
    }

    /// <summary>Shuts down cleanly, closing all connections.</summary>
    public Task StopAsync() => _broker?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    /// <summary>Kills the broker, so that only what it had written survives.</summary>
    public Task CrashAsync() => _broker?.CrashAsync() ?? Task.CompletedTask;

    /// <summary>Starts again with the same ports and data, stopping first if it is running.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        var started = _broker = _node.StartBroker();
        await Eventually.TrueAsync(async () => started.Exited.IsCompleted || await AnswersAsync(), what: "RabbitMQ to start");
        if (started.Exited.IsCompleted)
        {
            throw new InvalidOperationException($"RabbitMQ did not start. Its last words:\n{started.LastOutput}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        await (_portMapper?.DisposeAsync() ?? ValueTask.CompletedTask);
        Management.Dispose();
        _folder.Dispose();
    }

    private static string NameOf(Uri virtualHost) => virtualHost.AbsolutePath is "/" ? "%2F" : virtualHost.AbsolutePath[1..];

    private async Task<bool> AnswersAsync()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, _node.AmqpPort);
        using var response = await Management.GetAsync("whoami");
        return response.IsSuccessStatusCode;
    }

    private Task PermitAsync(string user, Uri virtualHost) =>
        PutAsync($"permissions/{NameOf(virtualHost)}/{user}", new { configure = ".*", write = ".*", read = ".*" });

    private async Task PutAsync(string path, object body)
    {
        using var response = await Management.PutAsJsonAsync(path, body);
        if (!response.IsSuccessStatusCode)
        {
            throw new InvalidOperationException($"RabbitMQ refused PUT {path}: {await response.Content.ReadAsStringAsync()}");
        }
    }
}
