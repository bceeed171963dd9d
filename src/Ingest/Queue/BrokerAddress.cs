using RabbitMQ.Client;

namespace Sequential.Ingest;

/// <summary>Where the broker is and how to sign in. The password leaves this type only inside a connection factory.</summary>
public sealed class BrokerAddress
{
    /// <summary>The most that any broker passes on. A message past the client's limit would end every connection.</summary>
    private const uint LargestMessageBytes = 512 * 1024 * 1024;

    private readonly Uri _uri;

    private BrokerAddress(Uri uri)
    {
        _uri = uri;
        var parts = Configure(new());
        Host = parts.HostName;
        Port = (ushort)parts.Endpoint.Port;
        VirtualHost = parts.VirtualHost;
        User = parts.UserName;
    }

    public string Host { get; }

    public ushort Port { get; }

    public string VirtualHost { get; }

    public string User { get; }

    /// <summary>An unescaped '/', '?' or '#' would put part of a password where it is shown, so those are refused.</summary>
    public static BrokerAddress? Parse(string text) =>
        Uri.TryCreate(text.Trim(), UriKind.Absolute, out var uri)
        && uri is { Scheme: "amqp" or "amqps", Host.Length: > 0, Port: not 0, Segments.Length: <= 2, Query: "", Fragment: "" }
        && !uri.AbsolutePath.Contains('@', StringComparison.Ordinal)
            ? new(uri)
            : null;

    internal ConnectionFactory Configure(ConnectionFactory factory, PrefetchedBytes? prefetched = null)
    {
        factory.Uri = _uri;

        // The socket speaks TLS in the client's place.
        var tlsHost = _uri.Scheme == "amqps" ? _uri.IdnHost : null;
        factory.Port = factory.Endpoint.Port;
        factory.Ssl = new();
        factory.SocketFactory = family => new GuardedSocket(family, tlsHost, prefetched);
        factory.MaxInboundMessageBodySize = LargestMessageBytes;
        factory.AutomaticRecoveryEnabled = false;
        factory.RequestedConnectionTimeout = TimeSpan.FromSeconds(10);

        // A frozen server keeps the reports queue to itself until the broker misses its heartbeats.
        factory.RequestedHeartbeat = TimeSpan.FromSeconds(5);
        return factory;
    }

    public override string ToString() => $"{_uri.Scheme}://{_uri.Host}:{Port}{_uri.AbsolutePath}";
}
