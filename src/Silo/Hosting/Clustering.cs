using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Sequential.Grains;

namespace Sequential.Silo;

internal static class Clustering
{
    private const int DefaultSiloPort = 11_111;

    /// <summary>There is no gateway: every node hosts the API itself, so no Orleans client ever connects.</summary>
    public static ISiloBuilder Join(this ISiloBuilder silo, ServerSettings settings, string connectionString)
    {
        // Part of each stored grain's key.
        const string Id = "sequential";

        silo.Configure<GrainCollectionOptions>(ForgetIdleStudies);

        // A lone silo needs no membership table, and with one it would wait after a crash for its former self to answer.
        if (settings.IsEmbedded)
        {
            return silo.UseLocalhostClustering(settings.SiloPort ?? FreePort(), gatewayPort: 0, serviceId: Id, clusterId: Id);
        }

        // The default goes by load figures that are seconds old, and so sends a whole import to one silo.
        silo.Services.AddSingleton<PlacementStrategy, RandomPlacement>();
        return silo
            .Configure<ClusterOptions>(cluster => (cluster.ServiceId, cluster.ClusterId) = (Id, Id))
            .Configure<ClusterMembershipOptions>(FailOverQuickly)
            .ConfigureEndpoints(IPAddress.Loopback, settings.SiloPort ?? DefaultSiloPort, gatewayPort: 0)
            .UseAdoNetClustering(membership =>
            {
                membership.Invariant = Database.Invariant;
                membership.ConnectionString = Database.WithDefaults(connectionString, poolSize: 5);
            });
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

    // Reports come in bursts, days apart, and a study is loaded again from its log by one query.
    private static void ForgetIdleStudies(GrainCollectionOptions collection)
    {
        collection.CollectionAge = TimeSpan.FromMinutes(2);
        collection.CollectionQuantum = TimeSpan.FromSeconds(15);
        collection.EnableActivationSheddingOnMemoryPressure = true;
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
