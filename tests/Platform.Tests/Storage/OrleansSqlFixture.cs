using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Runtime.Membership;
using Orleans.Runtime.MembershipService;

namespace Sequential.Platform.Tests.Storage;

/// <summary>A database with the Orleans script applied, and a real silo that has joined its cluster through it.</summary>
public sealed class OrleansSqlFixture : IAsyncLifetime
{
    private IHost _silo = null!;

    public static string Script { get; } = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "orleans.sql"));

    public PrivatePostgres Postgres { get; private set; } = null!;

    public string Database { get; private set; } = "";

    public IServiceProvider Services => _silo.Services;

    public async Task InitializeAsync()
    {
        Postgres = await PrivatePostgres.StartAsync();
        Database = await Postgres.CreateDatabaseAsync();
        await Sql.RunAsync(Database, Script);

        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(orleans => orleans
            .ConfigureEndpoints(IPAddress.Loopback, FreePort.Next(), gatewayPort: 0)
            .UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = ("Npgsql", Database))
            .AddAdoNetGrainStorage("clearing", options => (options.Invariant, options.ConnectionString) = ("Npgsql", Database))
            .AddAdoNetGrainStorage("deleting", options =>
                (options.Invariant, options.ConnectionString, options.DeleteStateOnClear) = ("Npgsql", Database, true)));
        _silo = builder.Build();
        await _silo.StartAsync();
    }

    public async Task<IMembershipTable> OpenClusterAsync(string clusterId)
    {
        var options = new AdoNetClusteringSiloOptions { Invariant = "Npgsql", ConnectionString = Database };
        var table = ActivatorUtilities.CreateInstance<AdoNetClusteringTable>(
            Services, Cluster(clusterId), Options.Create(options));
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        return table;
    }

    public async Task<IList<Uri>> ReadGatewaysAsync(string clusterId)
    {
        var options = new AdoNetClusteringClientOptions { Invariant = "Npgsql", ConnectionString = Database };
        var gateways = ActivatorUtilities.CreateInstance<AdoNetGatewayListProvider>(
            Services, Cluster(clusterId), Options.Create(options));
        await gateways.InitializeGatewayListProvider();
        return await gateways.GetGateways();
    }

    public async Task DisposeAsync()
    {
        await _silo.StopAsync();
        _silo.Dispose();
        await Postgres.DisposeAsync();
    }

    private static IOptions<ClusterOptions> Cluster(string clusterId) =>
        Options.Create(new ClusterOptions { ClusterId = clusterId });
}
