using System.Buffers;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace Sequential.Silo;

/// <summary>How far a cluster has come in turning TLS on. Nodes that are one step apart can talk to each other.</summary>
public enum SiloTlsStep
{
    /// <summary>Takes connections with and without TLS, and makes them without.</summary>
    Accept,

    /// <summary>Takes both, and makes them with TLS.</summary>
    Connect,

    Require,
}

/// <summary>Mutual TLS on the silo port, where any caller could otherwise act as anyone.</summary>
internal static class SiloTls
{
    /// <exception cref="StartupException">The certificate cannot be read, or its peers would not trust it.</exception>
    public static ISiloBuilder UseSiloTls(this ISiloBuilder silo, ServerSettings settings)
    {
        if (settings is { IsEmbedded: false, SiloCertificate: null or "" })
        {
            return silo.Configure<SiloConnectionOptions>(plain => plain.ConfigureSiloInboundConnection(TakeNoneWhileAlone));
        }

        // An embedded server can have no peers, so it trusts only a key that never leaves its memory.
        var (certificate, trust) = settings.IsEmbedded ? Throwaway() : Load(settings);
        var step = settings.IsEmbedded ? SiloTlsStep.Require : settings.SiloTls ?? SiloTlsStep.Require;
        var tls = Options(certificate, trust);
        return silo.Configure<SiloConnectionOptions>(connections =>
        {
            connections.ConfigureSiloInboundConnection(
                step == SiloTlsStep.Require ? inbound => inbound.UseServerTls(tls) : inbound => TakeEither(inbound, tls));
            if (step != SiloTlsStep.Accept)
            {
                connections.ConfigureSiloOutboundConnection(outbound => outbound.UseClientTls(tls));
            }
        });
    }

    private static (X509Certificate2, SiloTrust) Throwaway()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var certificate = new CertificateRequest("CN=sequential", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(10));
        return (certificate, new([certificate]));
    }

    private static (X509Certificate2, SiloTrust) Load(ServerSettings settings)
    {
        var certificate = CertificateFiles.WithKey("SEQUENTIAL_SILOCERTIFICATE", settings.SiloCertificate!, settings.SiloKey);
        var trust = new SiloTrust(
            settings.SiloTrust is [_, ..] path ? CertificateFiles.All("SEQUENTIAL_SILOTRUST", path) : [certificate]);
        if (trust.FaultOf(certificate) is { } fault)
        {
            throw new StartupException(
                $"SEQUENTIAL_SILOCERTIFICATE would be refused by the other nodes ({fault}). It must be in date, and serve for "
                + "both servers and clients. SEQUENTIAL_SILOTRUST, if set, must hold it or the very authority that issued it.");
        }

        return (certificate, trust);
    }

    // Silos reach each other by addresses that change, so a peer proves who signed its certificate, and not a name.
    private static TlsOptions Options(X509Certificate2 certificate, SiloTrust trust) => new()
    {
        LocalCertificate = certificate,
        RemoteCertificateMode = RemoteCertificateMode.RequireCertificate,
        ClientCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateValidation = (peer, _, _) => peer is not null && trust.FaultOf(peer) is null,
        OnAuthenticateAsServer = (_, server) =>
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = trust.NewPolicy(),
        OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = "sequential";
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).CertificateChainPolicy = trust.NewPolicy();
        },
    };

    private static void TakeNoneWhileAlone(IConnectionBuilder inbound) => inbound.Use(next => async connection =>
    {
        if (await HasPeersAsync(inbound.ApplicationServices, connection.ConnectionClosed))
        {
            await next(connection);
        }
        else
        {
            await connection.DisposeAsync();
        }
    });

    private static async Task<bool> HasPeersAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var self = services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        var known = services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Values;
        if (known.Any(member => IsPeer(member.SiloAddress, member.Status)))
        {
            return true;
        }

        // A peer is in the membership table before it connects, but this node may not have read that yet.
        var stored = await services.GetRequiredService<IMembershipTable>().ReadAllAsync(cancellation);
        return stored.Members.Select(row => row.Item1).Any(member => IsPeer(member.SiloAddress, member.Status));

        bool IsPeer(SiloAddress address, SiloStatus status) => status != SiloStatus.Dead && !address.Equals(self);
    }

    private static void TakeEither(IConnectionBuilder inbound, TlsOptions tls) => inbound.Use(plain =>
    {
        var branch = new ConnectionBuilder(inbound.ApplicationServices);
        branch.UseServerTls(tls);
        var secure = branch.Use(_ => plain).Build();
        return async connection =>
        {
            var start = (await connection.Transport.Input.ReadAtLeastAsync(2, connection.ConnectionClosed)).Buffer;
            var isHandshake = start.Slice(0, Math.Min(2, start.Length)).ToArray() is [0x16, 0x03];
            connection.Transport.Input.AdvanceTo(start.Start);
            await (isHandshake ? secure : plain)(connection);
        };
    });
}
