using System.Net;
using System.Net.Sockets;
using Orleans.Configuration;

namespace Sequential.Silo;

internal static class Clustering
{
    /// <summary>There is no gateway: every node hosts the API itself, so no Orleans client ever connects.</summary>
    public static ISiloBuilder Join(this ISiloBuilder silo, ServerSettings settings)
    {
        // Part of each stored grain's key.
        const string Id = "sequential";

        silo.Services.AddSingleton<Halt>().AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<Halt>());

        // A lone silo needs no membership table, and with one it would wait after a crash for its former self to answer.
        if (settings.IsEmbedded)
        {
            return silo.UseLocalhostClustering(settings.SiloPort ?? FreePort(), gatewayPort: 0, serviceId: Id, clusterId: Id);
        }

        silo.Services.AddHostedService<MembershipWatch>();
        return silo
            .AddPeers()
            .Configure<ClusterOptions>(cluster =>
            {
                cluster.ServiceId = Id;
                cluster.ClusterId = Id;
            })
            .Configure<ClusterMembershipOptions>(FailOverQuickly)
            .ConfigureEndpoints(settings.SiloEndpoint.Address, settings.SiloEndpoint.Port, gatewayPort: 0);
    }

    /// <summary>
    /// Orleans takes a silo on its own port for its former self, and would evict it before finding the port taken.
    /// </summary>
    /// <exception cref="StartupException">The silo cannot listen where it is told to.</exception>
    public static void CheckPort(ServerSettings settings)
    {
        if (settings is { IsEmbedded: true, SiloPort: null })
        {
            return;
        }

        try
        {
            using var probe = new TcpListener(settings.SiloEndpoint);
            probe.Start();
        }
        catch (SocketException fault)
        {
            var remedy = fault.SocketErrorCode == SocketError.AddressNotAvailable
                ? "--silo-address must be an address of this machine."
                : "Give each server on a machine its own --silo-port.";
            throw new StartupException(
                $"This node cannot listen for the others on {settings.SiloEndpoint}: {fault.Message}. {remedy}", fault);
        }
    }

    private static void FailOverQuickly(ClusterMembershipOptions membership)
    {
        // Three missed probes evict a silo, unless other messages still come from it. A busy prober waits longer for each.
        membership.ProbeTimeout = TimeSpan.FromSeconds(2);
        membership.MinProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(2.5);

        // A joining silo probes those that have missed three heartbeats, which is how it clears a cluster that died whole.
        // Missed heartbeats alone evict nobody, so neither does a database outage.
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
