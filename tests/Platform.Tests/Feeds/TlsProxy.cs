using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Sequential.Platform.Tests;

/// <summary>Puts TLS in front of a loopback port, with a self-signed certificate for 127.0.0.1.</summary>
internal sealed class TlsProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, FreePort.Next());
    private readonly X509Certificate2 _certificate;

    public TlsProxy(int target)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) =
            (new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        _certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1));
        _listener.Start();
        _ = AcceptAsync(target);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public string CertificatePem => _certificate.ExportCertificatePem();

    public void Dispose()
    {
        _listener.Dispose();
        _certificate.Dispose();
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
        {
            _ = ForwardAsync(await _listener.AcceptSocketAsync(), target);
        }
    }

    private async Task ForwardAsync(Socket client, int target)
    {
        await using var outer = new SslStream(new NetworkStream(client, ownsSocket: true));
        await outer.AuthenticateAsServerAsync(_certificate);
        using var inner = new TcpClient();
        await inner.ConnectAsync(IPAddress.Loopback, target);
        await Task.WhenAny(outer.CopyToAsync(inner.GetStream()), inner.GetStream().CopyToAsync(outer));
    }
}
