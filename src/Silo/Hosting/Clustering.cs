using System.Net;
using System.Net.Sockets;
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

        // A lone silo needs no membership table, and with one it would wait after a crash for its former self to answer.
        if (settings.IsEmbedded)
        {
            return silo.UseLocalhostClustering(settings.SiloPort ?? FreePort(), gatewayPort: 0, serviceId: Id, clusterId: Id);
        }

        return silo
            .Configure<ClusterOptions>(cluster => (cluster.ServiceId, cluster.ClusterId) = (Id, Id))
            .ConfigureEndpoints(IPAddress.Loopback, settings.SiloPort ?? DefaultSiloPort, gatewayPort: 0)
            .UseAdoNetClustering(membership =>
            {
                membership.Invariant = Database.Invariant;
                membership.ConnectionString = Database.WithDefaults(connectionString, poolSize: 5);
            });
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
