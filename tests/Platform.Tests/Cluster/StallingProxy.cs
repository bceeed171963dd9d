using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>A loopback proxy in front of PostgreSQL that can fall silent, as a frozen server or a cut network does.</summary>
internal sealed class StallingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _serverPort;
    private volatile TaskCompletionSource _flowing = new();

    public StallingProxy(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        _listener.Start();
        (_serverPort, settings.Port) = (settings.Port, ((IPEndPoint)_listener.LocalEndpoint).Port);
        ConnectionString = settings.ConnectionString;
        Resume();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync());
            }
        });
    }

    public string ConnectionString { get; }

    public void Stall() => _flowing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Resume() => _flowing.TrySetResult();

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync(TcpClient client)
    {
        using (client)
        {
            using var server = new TcpClient { NoDelay = client.NoDelay = true };
            await server.ConnectAsync(IPAddress.Loopback, _serverPort);
            await Task.WhenAny(
                RelayAsync(client.GetStream(), server.GetStream()), RelayAsync(server.GetStream(), client.GetStream()));
        }
    }

    private async Task RelayAsync(Stream from, Stream to)
    {
        var buffer = new byte[1 << 14];
        while (await from.ReadAsync(buffer) is > 0 and var length)
        {
            await _flowing.Task;
            await to.WriteAsync(buffer.AsMemory(0, length));
        }
    }
}
