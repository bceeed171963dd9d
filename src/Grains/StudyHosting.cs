using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;
using Sequential.Contracts;

namespace Sequential.Grains;

internal static class StudyHosting
{
    /// <summary>Adds the grains and their storage. The database must have been migrated.</summary>
    /// <remarks>A study leaves memory once it has been <paramref name="idle"/> so long, or when memory runs short.</remarks>
    public static ISiloBuilder AddStudies(this ISiloBuilder silo, string connectionString, TimeSpan idle)
    {
        silo.Configure<GrainCollectionOptions>(collection =>
        {
            collection.CollectionAge = idle;
            collection.CollectionQuantum = TimeSpan.FromSeconds(Math.Min(idle.TotalSeconds / 2, 15));
            collection.EnableActivationSheddingOnMemoryPressure = true;
            (collection.MemoryUsageLimitPercentage, collection.MemoryUsageTargetPercentage) = (80, 70);
        });
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddMetrics()
            .AddContractSerializer()
            .AddSingleton(
                services => new Database(connectionString, services.GetRequiredService<ILocalSiloDetails>().SiloAddress))
            .AddSingleton<DatabaseWatch>()
            .AddHostedService(services => services.GetRequiredService<DatabaseWatch>())
            .AddSingleton<EventLog>()
            .AddSingleton<CheckpointReader>()
            .AddSingleton<CheckpointWriter>()
            .AddSingleton<ReadModel>()
            .AddSingleton<CommitQueue>()
            .AddTransient<StudyStream>()
            .AddSingleton<PlatformMetrics>()
            .AddSingleton(_ => new SolverThreads(queueLimit: 10_000))
            .AddSingleton<CriticalValues>()
            .AddSingleton<PastStudies>()
            .AddSingleton<Exports>()
            .AddSingleton<StudyAudit>()
            .AddSingleton<Restore>()
            .AddSingleton<Rebuild>()
            .AddSingleton<StudyCommands>()
            .AddSingleton<StudyQueries>();
        return silo.AddAdoNetGrainStorageAsDefault(options => options.Configure<Database>((storage, database) =>
        {
            storage.Invariant = Database.Invariant;
            storage.DataSource = database.Connections;
            storage.GrainStorageSerializer = new PlainJsonSerializer();
        }));
    }

    /// <summary>Silos send each other the same JSON that clients send, so the contracts have one wire format.</summary>
    public static IServiceCollection AddContractSerializer(this IServiceCollection services) => services.AddSerializer(
        serializer => serializer.AddJsonSerializer(type => type.Namespace == typeof(Study).Namespace, SequentialJson.Options));

    /// <summary>Orleans' own serializer stores .NET type names, so renaming a class would lose the state.</summary>
    private sealed class PlainJsonSerializer : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new(JsonSerializer.SerializeToUtf8Bytes(input, SequentialJson.Options));

        public T? Deserialize<T>(BinaryData input) => JsonSerializer.Deserialize<T>(input, SequentialJson.Options);
    }
}
