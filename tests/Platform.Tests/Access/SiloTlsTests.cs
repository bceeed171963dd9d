using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class SiloTlsTests : IDisposable
{
    private readonly TemporaryFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task A_lone_server_admits_nobody_to_its_silo_port()
    {
        await using var lone = await LocalNode.StartAsync("", $"Data={_files.Combine("data")}");
        await lone.RegisterAsync("s");

        Assert.False(await GreetsAsync(lone, tls: false));
        Assert.False(await GreetsAsync(lone, tls: true));
        Assert.False(await GreetsAsync(lone, tls: true, _files.NewCertificate("sequential")));
    }

    [Fact]
    public async Task A_node_admits_nobody_while_alone_turns_tls_on_step_by_step_and_then_admits_whom_it_trusts()
    {
        var (database, authority) = (await Shared.DatabaseAsync(), _files.NewCertificate("authority"));
        var node = await LocalNode.StartAsync(database);
        Assert.False(await GreetsAsync(node, tls: false));
        foreach (var step in new[] { "accept", "connect", "require" })
        {
            await using var before = node;
            node = await LocalNode.StartAsync(
                database, $"SiloCertificate={_files.NewCertificate(step, authority)}", $"SiloTrust={authority}",
                $"SiloTls={step}");

            // Twenty studies are placed at random, so some of these calls cross in each direction.
            foreach (var study in Enumerable.Range(0, 20).Select(number => $"{step}-{number}"))
            {
                await before.RegisterAsync(study);
                Assert.Equal(1, (await node.SubmitAsync(study, 1)).As<Receipt>().Added);
            }

            Assert.Equal(step != "require", await GreetsAsync(node, tls: false));
            Assert.Equal("2", await Sql.RunAsync(database, "select count(*) from sequential.orleans_silos where status = 3"));
        }

        await using (node)
        {
            Assert.True(await GreetsAsync(node, tls: true, _files.NewCertificate("peer", authority)));
            Assert.False(await GreetsAsync(node, tls: false));
            Assert.False(await GreetsAsync(node, tls: true));
            Assert.False(await GreetsAsync(node, tls: true, _files.NewCertificate("stranger")));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_intermediate_authority_admits_only_what_it_issued(bool rootIsListed)
    {
        var root = _files.NewCertificate("root");
        var ours = _files.NewCertificate("silos", root, isAuthority: true);
        var trust = _files.Combine("trust");
        await File.WriteAllTextAsync(trust, File.ReadAllText(ours) + (rootIsListed ? File.ReadAllText(root) : ""));
        string[] settings = [$"SiloCertificate={_files.NewCertificate("node", ours)}", $"SiloTrust={trust}"];
        var database = await Shared.DatabaseAsync();
        await using var node = await LocalNode.StartAsync(database, settings);
        await using var peer = await LocalNode.StartAsync(database, settings);

        Assert.Equal("2", await Sql.RunAsync(database, "select count(*) from sequential.orleans_silos where status = 3"));
        Assert.True(await GreetsAsync(node, tls: true, _files.NewCertificate("peer", ours)));

        using var elsewhere = new TemporaryFolder();
        var sibling = _files.NewCertificate("laptops", root, isAuthority: true);
        var beneath = _files.NewCertificate("beneath", ours, isAuthority: true);
        var namesake = elsewhere.NewCertificate("silos");
        foreach (var issuer in new[] { root, sibling, beneath, namesake })
        {
            Assert.False(await GreetsAsync(node, tls: true, _files.NewCertificate("stranger", issuer), issuer), issuer);
        }
    }

    [Theory]
    [InlineData("SiloTls=require", "needs SEQUENTIAL_SILOCERTIFICATE")]
    [InlineData("SiloCertificate=DIR/absent", "SEQUENTIAL_SILOCERTIFICATE cannot be used")]
    [InlineData("SiloCertificate=DIR/good SiloKey=DIR/expired", "SEQUENTIAL_SILOCERTIFICATE cannot be used")]
    [InlineData("SiloCertificate=DIR/expired", "NotTimeValid")]
    [InlineData("SiloCertificate=DIR/good SiloTrust=DIR/expired", "UntrustedRoot")]
    [InlineData("SessionCertificate=DIR/absent", "SEQUENTIAL_SESSIONCERTIFICATE cannot be used")]
    public async Task A_certificate_that_could_not_work_stops_the_start(string settings, string cause)
    {
        _files.NewCertificate("good");
        _files.NewCertificate("expired", daysLeft: -1);

        var fault = await Assert.ThrowsAsync<StartupException>(() => LocalNode.StartAsync(
            $"Host=127.0.0.1;Port={FreePort.Next()}", [.. settings.Split(' ').Select(one => one.Replace("DIR", _files.Path))]));

        Assert.Contains(cause, fault.Message);
    }

    /// <summary>A silo greets each connection that it admits with the cluster's name.</summary>
    private static async Task<bool> GreetsAsync(LocalNode node, bool tls, string? certificate = null, string? issuer = null)
    {
        using var client = new TcpClient();
        try
        {
            // A node that admits nobody may hang up before the connection is reported as made.
            await client.ConnectAsync(IPAddress.Loopback, node.Server.Settings.SiloPort!.Value);
            await using Stream stream = tls ? new SslStream(client.GetStream()) : client.GetStream();
            await (stream is not SslStream secure ? stream.WriteAsync(new byte[] { 99, 0, 0, 0, 0, 0 }).AsTask()
                : secure.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
                {
                    TargetHost = "sequential",
                    RemoteCertificateValidationCallback = (_, presented, _, _) => presented is not null,
                    ClientCertificateContext = certificate is null
                        ? null
                        : SslStreamCertificateContext.Create(
                            X509Certificate2.CreateFromPemFile(certificate),
                            issuer is null ? null : CertificateFiles.All("", issuer),
                            offline: true),
                }));
            var greeting = new byte[1_000];
            var length =
                await stream.ReadAtLeastAsync(greeting, 20, throwOnEndOfStream: false).AsTask().WaitAsync(Eventually.Patience);
            return greeting.AsSpan(0, length).IndexOf("sequential"u8) >= 0;
        }
        catch (Exception fault) when (fault is IOException or AuthenticationException
            or SocketException { SocketErrorCode: not SocketError.ConnectionRefused })
        {
            return false;
        }
    }
}
