using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

public static class StorageHosting
{
    /// <summary>Adds all that reads and writes the <see cref="Database"/>, which the caller adds and migrates.</summary>
    public static IServiceCollection AddStorage(this IServiceCollection services) => services
        .AddSingleton<DatabaseWatch>()
        .AddHostedService(provider => provider.GetRequiredService<DatabaseWatch>())
        .AddSingleton<ReleaseLevel>()
        .AddSingleton<EventLog>()
        .AddSingleton<CheckpointReader>()
        .AddSingleton<CheckpointWriter>()
        .AddSingleton<CommitQueue>()
        .AddSingleton<Func<string, StudyWriter>>(provider => key => new(
            key, provider.GetRequiredService<EventLog>(), provider.GetRequiredService<CheckpointReader>(),
            provider.GetRequiredService<CheckpointWriter>(), provider.GetRequiredService<CommitQueue>(),
            provider.GetRequiredService<ILogger<StudyWriter>>()))
        .AddHostedService<OutdatedRows>()
        .AddSingleton<NetworkMembers>()
        .AddSingleton<Turns>()
        .AddSingleton<ImportRecords>()
        .AddSingleton<ProtocolLog>()
        .AddSingleton<Exports>()
        .AddSingleton<Restore>()
        .AddSingleton<Rebuild>();
}
