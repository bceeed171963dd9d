using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Storage;

namespace Sequential.Grains;

public static class StudyHosting
{
    private const string AdoNetProvider = "Npgsql";

    /// <summary>Adds the grains and their storage. The database must have been migrated.</summary>
    /// <remarks>
    /// A study leaves memory once it has been <paramref name="idle"/> so long, when the node holds more than
    /// <paramref name="residents"/>, or when memory runs short.
    /// </remarks>
    public static ISiloBuilder AddStudies(this ISiloBuilder silo, string connectionString, TimeSpan idle, int residents)
    {
        silo.Configure<GrainCollectionOptions>(collection =>
        {
            collection.CollectionAge = idle;
            collection.CollectionQuantum = TimeSpan.FromSeconds(Math.Min(idle.TotalSeconds / 2, 15));
            collection.EnableActivationSheddingOnMemoryPressure = true;
        });
        silo.Configure<SiloOptions>(options => options.SiloName = ReleaseLevel.NewSiloName());
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddMetrics()
            .AddWireFormat()
            .AddSingleton(services =>
                new Database(connectionString, Fence.Mark(services.GetRequiredService<ILocalSiloDetails>().SiloAddress)))
            .AddStorage()
            .AddSingleton<PlatformMetrics>()
            .AddSingleton(new Residents(residents))
            .AddSingleton<SolverThreads>()
            .AddSingleton<CriticalValues>()
            .AddSingleton<StudyCommands>();
        return silo.AddAdoNetGrainStorageAsDefault(options => options.Configure<Database>((storage, database) =>
        {
            storage.Invariant = AdoNetProvider;
            storage.DataSource = new PrimaryDataSource(() => database.Connections);
            storage.GrainStorageSerializer = new PlainJsonSerializer();
        }));
    }

    /// <summary>Adds what a silo needs when it has peers: their membership table, and ways to go on when one is gone.</summary>
    public static ISiloBuilder AddPeers(this ISiloBuilder silo)
    {
        // The default goes by load figures that are seconds old, and so sends a whole import to one silo.
        silo.Services.AddSingleton<PlacementStrategy, RandomPlacement>().AddHostedService<Fence>();
        return silo
            .AddOutgoingGrainCallFilter(Unavailable.RetrySolves)
            .UseAdoNetClustering(options => options.Configure<Database>((membership, database) =>
            {
                membership.Invariant = AdoNetProvider;
                membership.DataSource = new PrimaryDataSource(() => database.Membership);
            }));
    }

    /// <summary>Orleans' own serializer stores .NET type names, so renaming a class would lose the state.</summary>
    private sealed class PlainJsonSerializer : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new(JsonSerializer.SerializeToUtf8Bytes(input, SequentialJson.Options));

        public T? Deserialize<T>(BinaryData input) => JsonSerializer.Deserialize<T>(input, SequentialJson.Options);
    }
}
