using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>A loopback proxy that can fall silent, lead somewhere else, or change what a client sends.</summary>
internal sealed class Proxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> _clients = new();
    private volatile TaskCompletionSource _flowing = new();
    private volatile int _target;

    public Proxy(int target)
    {
        _listener.Start();
        _target = target;
        Resume();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync());
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Sees each piece that a client sends, and may change it in place.</summary>
    public Action<Memory<byte>>? Edit { get; set; }

    /// <summary>The same database, reached through this proxy.</summary>
    public string To(string database) => new NpgsqlConnectionStringBuilder(database) { Port = Port }.ConnectionString;

    /// <summary>As a frozen server or a cut network does.</summary>
    public void Stall() => _flowing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Resume() => _flowing.TrySetResult();

    /// <summary>New connections go to <paramref name="target"/>. The old ones are broken only if asked.</summary>
    public void PointAt(int target, bool breakOld)
    {
        _target = target;
        while (breakOld && _clients.TryDequeue(out var client))
        {
            client.Dispose();
        }
    }

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync(TcpClient client)
    {
        _clients.Enqueue(client);
        using (client)
        {
            using var server = new TcpClient { NoDelay = client.NoDelay = true };
            await server.ConnectAsync(IPAddress.Loopback, _target);
            await Task.WhenAny(
                RelayAsync(client.GetStream(), server.GetStream(), Edit),
                RelayAsync(server.GetStream(), client.GetStream(), null));
        }
    }

    private async Task RelayAsync(Stream from, Stream to, Action<Memory<byte>>? edit)
    {
        var buffer = new byte[1 << 14];
        while (await from.ReadAsync(buffer) is > 0 and var length)
        {
            await _flowing.Task;
            edit?.Invoke(buffer.AsMemory(0, length));
            await to.WriteAsync(buffer.AsMemory(0, length));
        }
    }
}
