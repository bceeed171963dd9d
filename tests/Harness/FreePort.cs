using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Sequential.Harness;

/// <summary>Loopback TCP ports that no other test, in this process or another, is given while this process lives.</summary>
public static class FreePort
{
    // Below the ports that the kernel gives to outgoing connections, and clear of RabbitMQ's and Orleans' defaults.
    private const int First = 26_000;
    private const int Count = 4_000;

    // The UDP port of the same number is the reservation: every process sees it, and the kernel frees it when we end.
    private static readonly ConcurrentBag<Socket> Reservations = [];

    // Processes start at different places, so that a port is not taken again the moment its last user has gone.
    private static int cursor = Environment.ProcessId % Count * 61;

    public static int Next()
    {
        for (var step = 0; step < Count; step++)
        {
            var port = First + (Interlocked.Increment(ref cursor) % Count);
            if (TryBind(SocketType.Dgram, port) is { } reservation)
            {
                Reservations.Add(reservation);
                using var probe = TryBind(SocketType.Stream, port);
                if (probe is not null)
                {
                    return port;
                }
            }
        }

        throw new InvalidOperationException($"No loopback port from {First} to {First + Count - 1} is free.");
    }

    private static Socket? TryBind(SocketType type, int port)
    {
        // Named as TCP, the probe gets SO_REUSEADDR. Then a copy that a forked child holds for a moment blocks no listener.
        var protocol = type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp;
        var socket = new Socket(AddressFamily.InterNetwork, type, protocol);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }
}
