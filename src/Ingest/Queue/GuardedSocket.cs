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
internal sealed class GuardedSocket(AddressFamily family, string? tlsHost)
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

        _frames = new(Client, stream);
    }

    public override NetworkStream GetStream() => _frames ?? throw new InvalidOperationException("It is not connected.");

    public override void Close()
    {
        base.Close();
        _frames?.Dispose();
    }

    /// <summary>Every way to read or write is overridden, since the base class would use the bare socket.</summary>
    private sealed class Frames(Socket socket, Stream stream) : NetworkStream(socket)
    {
        /// <summary>Far above what any broker sends, so more means that the other end does not speak AMQP.</summary>
        private const int LargestFrame = 128 * 1024 * 1024;

        private readonly BufferedStream _input = new(stream, 1 << 16);
        private ReadOnlyMemory<byte> _unread;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            _unread = _unread.IsEmpty ? HeaderGuard.Guard(await ReadFrameAsync(cancellationToken)) : _unread;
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

        private async ValueTask<byte[]> ReadFrameAsync(CancellationToken cancellation)
        {
            var frame = new byte[HeaderGuard.FrameStart];
            await _input.ReadExactlyAsync(frame, cancellation);
            var length = BinaryPrimitives.ReadUInt32BigEndian(frame.AsSpan(3));
            Array.Resize(ref frame, length <= LargestFrame
                ? frame.Length + (int)length + 1
                : throw new IOException("The other end does not speak AMQP 0-9-1."));
            await _input.ReadExactlyAsync(frame.AsMemory(HeaderGuard.FrameStart), cancellation);
            return frame;
        }
    }
}
