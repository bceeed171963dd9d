using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Sequential.Platform.Tests;

internal enum Cut
{
    None,
    BeforeTheCommit,
    BeforeItsAnswer,
}

/// <summary>A loopback proxy in front of PostgreSQL that breaks a connection at its next COMMIT.</summary>
internal sealed class CommitCutter : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _serverPort;
    private Cut _next;

    public CommitCutter(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        _listener.Start();
        (_serverPort, settings.Port) = (settings.Port, ((IPEndPoint)_listener.LocalEndpoint).Port);
        ConnectionString = settings.ConnectionString;
        _ = AcceptAsync();
    }

    public string ConnectionString { get; }

    /// <summary>Goes back to none once the cut is made.</summary>
    public Cut Next { get => _next; set => _next = value; }

    public void Dispose() => _listener.Dispose();

    private static async Task RelayAsync(Socket from, Socket to, Func<byte[], bool> passes)
    {
        var buffer = new byte[1 << 16];
        for (int length; (length = await from.ReceiveAsync(buffer)) > 0 && passes(buffer[..length]);)
        {
            await to.SendAsync(buffer[..length]);
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptSocketAsync());
        }
    }

    private async Task ServeAsync(Socket accepted)
    {
        using var client = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await server.ConnectAsync(IPAddress.Loopback, _serverPort);
        var cut = Cut.None;
        await Task.WhenAny(
            RelayAsync(client, server, request =>
            {
                cut = request.AsSpan().IndexOf("COMMIT\0"u8) >= 0 ? Interlocked.Exchange(ref _next, Cut.None) : cut;
                return cut != Cut.BeforeTheCommit;
            }),
            RelayAsync(server, client, _ => cut == Cut.None));
    }
}
