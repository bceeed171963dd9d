using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Reads;

public static class ReadHosting
{
    /// <summary>Adds all that answers questions about studies. It needs the storage and the grains' solver.</summary>
    public static IServiceCollection AddReads(this IServiceCollection services) => services
        .AddSingleton<StudyLists>()
        .AddSingleton<PastStudies>()
        .AddSingleton<StudyQueries>()
        .AddSingleton<StudyReader>()
        .AddSingleton<StudyDetailReader>()
        .AddSingleton<SignalContext>()
        .AddSingleton<StudyAudit>()
        .AddSingleton<SignalLists>()
        .AddSingleton<NetworkQueries>()
        .AddSingleton<GridQuery>()
        .AddSingleton<OverviewReader>()
        .AddSingleton<QualityReader>()
        .AddSingleton<Discoveries>();
}
