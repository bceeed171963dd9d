using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>The client's socket, with each frame from the broker passed through the <see cref="HeaderGuard"/>.</summary>
/// <param name="family">IPv4 or IPv6.</param>
/// <param name="tlsHost">
/// For TLS, the name that the broker must prove. The guard must see frames after they are decrypted.
/// </param>
/// <param name="prefetched">If given, no message is read until there is room for its body.</param>
internal sealed class GuardedSocket(AddressFamily family, string? tlsHost, PrefetchedBytes? prefetched)
    : TcpClientAdapter(new Socket(family, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true })
{
    private Frames? _frames;

    public override async Task ConnectAsync(IPAddress ep, int port, CancellationToken cancellationToken = default)
    {
        await base.ConnectAsync(ep, port, cancellationToken);
        Stream stream = tlsHost is null ? base.GetStream() : new SslStream(base.GetStream());
        if (stream is SslStream secure)
        {
            await secure.AuthenticateAsClientAsync(new() { TargetHost = tlsHost }, cancellationToken);
        }

        _frames = new(Client, stream, prefetched);
    }

    public override NetworkStream GetStream() => _frames ?? throw new InvalidOperationException("It is not connected.");

    public override void Close()
    {
        base.Close();
        _frames?.Dispose();
    }

    /// <summary>Every way to read or write is overridden, since the base class would use the bare socket.</summary>
    private sealed class Frames(Socket socket, Stream stream, PrefetchedBytes? prefetched) : NetworkStream(socket)
    {
        /// <summary>Far above what any broker sends, so more means that the other end does not speak AMQP.</summary>
        private const int LargestFrame = 128 * 1024 * 1024;

        /// <summary>Well within the time after which the client takes a silent broker for dead.</summary>
        private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(1);

        private static readonly byte[] Heartbeat = [8, 0, 0, 0, 0, 0, 0, 0xCE];

        private readonly BufferedStream _input = new(stream, 1 << 16);
        private ReadOnlyMemory<byte> _unread;

        /// <summary>A message's header that was read, and waits for room for its body.</summary>
        private (byte[] Frame, Task Room)? _waiting;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_unread.IsEmpty)
            {
                _unread = await NextFrameAsync(cancellationToken);
            }

            var part = _unread[..Math.Min(buffer.Length, _unread.Length)];
            part.CopyTo(buffer);
            _unread = _unread[part.Length..];
            return part.Length;
        }

        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override int Read(Span<byte> buffer) => throw new NotSupportedException();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            stream.WriteAsync(buffer, cancellationToken);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            stream.WriteAsync(buffer, offset, count, cancellationToken);

        public override void Write(ReadOnlySpan<byte> buffer) => stream.Write(buffer);

        public override void Write(byte[] buffer, int offset, int count) => stream.Write(buffer, offset, count);

        protected override void Dispose(bool disposing)
        {
            stream.Dispose();
            base.Dispose(disposing);
        }

        /// <summary>While a message waits for room, so do the broker's heartbeats. The client gets ours instead.</summary>
        private async ValueTask<byte[]> NextFrameAsync(CancellationToken cancellation)
        {
            if (_waiting is null)
            {
                var next = HeaderGuard.Guard(await ReadFrameAsync(cancellation));
                if (prefetched is null || HeaderGuard.BodyBytes(next) is not { } bytes)
                {
                    return next;
                }

                _waiting = (next, prefetched.TakeAsync(bytes));
            }

            var (header, room) = _waiting.Value;
            await room.WaitAsync(Pulse, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (!room.IsCompleted)
            {
                return Heartbeat;
            }

            _waiting = null;
            return header;
        }

        private async ValueTask<byte[]> ReadFrameAsync(CancellationToken cancellation)
        {
            var frame = new byte[HeaderGuard.FrameStart];
            await _input.ReadExactlyAsync(frame, cancellation);
            var length = BinaryPrimitives.ReadUInt32BigEndian(frame.AsSpan(3));
            if (length > LargestFrame)
            {
                throw new IOException("The other end does not speak AMQP 0-9-1.");
            }

            Array.Resize(ref frame, frame.Length + (int)length + 1);
            await _input.ReadExactlyAsync(frame.AsMemory(HeaderGuard.FrameStart), cancellation);
            return frame;
        }
    }
}
