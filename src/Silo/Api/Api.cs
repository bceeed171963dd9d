using System.Text.Json;

namespace Sequential.Silo;

/// <summary>The HTTP API's table of contents.</summary>
internal static class Api
{
    public static void AddApi(this IServiceCollection services) => services
        .AddSingleton<ImportAdmission>()
        .AddSingleton<ServerImports>()
        .AddSingleton<ProtocolStore>()
        .AddSingleton<PlannedLimits>()
        .AddSingleton<ProtocolRegistration>()
        .AddSingleton<ProtocolSubmissions>()
        .AddSingleton<NetworkCorrections>()
        .AddSingleton<NetworkCycles>()
        .AddHostedService<CycleWatch>()
        .AddSingleton<CalculatorLane>()
        .AddReads()
        .ConfigureHttpJsonOptions(json => UseContractJson(json.SerializerOptions))
        .AddProblemDetails(problems => problems.CustomizeProblemDetails = Failures.Explain)
        .AddOpenApi(OpenApiDescription.Configure);

    public static void MapApi(this WebApplication app)
    {
        app.MapOpenApi().Requires(Role.Viewer);
        var api = app.MapGroup("/api/v1")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        api.MapStudyReads();
        api.MapStudyWrites();
        api.MapImports();
        api.MapProtocols();
        api.MapCorrections();
        api.MapSignals();
        api.MapDiscoveries();
        api.MapKeys();
        api.MapSenders();
        api.MapRejected();
        api.MapCriticalValue();
        api.MapCalculators();
        api.MapAudit();
        api.MapAuditAdmin();
        api.MapReport();
        api.MapBriefs();
        api.MapCycle();
    }

    // ASP.NET Core lets its options be changed, but not replaced.
    private static void UseContractJson(JsonSerializerOptions options)
    {
        options.NumberHandling = SequentialJson.Options.NumberHandling;
        options.Encoder = SequentialJson.Options.Encoder;
        foreach (var converter in SequentialJson.Options.Converters)
        {
            options.Converters.Add(converter);
        }
    }
}
