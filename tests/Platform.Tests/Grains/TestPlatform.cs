using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Sequential.Platform.Tests;

/// <summary>Real silos from Orleans' testing host, on a real database.</summary>
internal sealed class TestPlatform : IAsyncDisposable
{
    private readonly InProcessTestCluster _cluster;
    private readonly MeterListener _listener = new();
    private long _solves;

    private TestPlatform(InProcessTestCluster cluster)
    {
        _cluster = cluster;
        var ours = cluster.Silos.Select(silo => silo.ServiceProvider.GetRequiredService<IMeterFactory>()).ToHashSet<object?>();
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "sequential.critical_values" && ours.Contains(instrument.Meter.Scope))
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>(
            (_, count, tags, _) => Interlocked.Add(ref _solves, tags[0].Value is "solve" ? count : 0));
        _listener.Start();
    }

    /// <summary>How many critical values these silos have solved.</summary>
    public long Solves => Interlocked.Read(ref _solves);

    public StudyCommands Commands => Get<StudyCommands>();

    public static async Task<TestPlatform> StartAsync(
        string connectionString, short silos = 1, TimeSpan? idle = null, int? residents = null)
    {
        var (builder, usual) = (new InProcessTestClusterBuilder(silos), new ServerSettings());
        (builder.Options.ServiceId, builder.Options.ConfigureFileLogging, builder.Options.InitializeClientOnDeploy) =
            ("sequential", false, false);
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) => silo
            .AddStudies(connectionString, idle ?? usual.IdleTime, residents ?? usual.MostResidents)
            .Services.AddReads());
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return new(cluster);
    }

    public static Submission Week(string study, int period, long observed, string? id = null) =>
        new() { Id = id, Study = study, Reports = [new() { Period = $"{period}", Observed = observed, Expected = 1 }] };

    public T Get<T>(int silo = 0)
        where T : notnull => _cluster.Silos[silo % _cluster.Silos.Count].ServiceProvider.GetRequiredService<T>();

    public async Task<Registered> RegisterAsync(string study, double limit = 50, int silo = 0) =>
        Value(await Get<StudyCommands>(silo)
            .RegisterAsync(study, new() { Design = new() { Limit = limit } }, "test", dryRun: false, default));

    public async Task<Receipt> SubmitAsync(Submission submission) =>
        Value(await Commands.SubmitAsync(submission, "test")).Receipt;

    public async Task<Study> StudyAsync(string study) => Value(await Get<StudyQueries>().StudyAsync(study, default, default));

    public async Task<List<RecordedEvent>> EventsAsync(string study) =>
        Value(await Get<StudyQueries>().EventsAsync(study, default, default));

    /// <summary>The keys of the study grains that Orleans holds, in order.</summary>
    public async Task<List<string>> InMemoryAsync() =>
    [
        .. (await Get<IGrainFactory>().GetGrain<IManagementGrain>(0).GetActiveGrains(GrainType.Create(StudyGrain.TypeName)))
            .Select(grain => grain.Key.ToString()).Order(StringComparer.Ordinal),
    ];

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _cluster.DisposeAsync();
    }

    private static T Value<T>(Outcome<T> outcome)
        where T : class => outcome.Value ?? throw new InvalidOperationException(outcome.Refusal?.ToString());
}
