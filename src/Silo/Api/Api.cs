using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Sequential.Contracts;
using Sequential.Ingest;

namespace Sequential.Silo;

/// <summary>The HTTP API's table of contents.</summary>
internal static class Api
{
    public static void AddApi(this IServiceCollection services) => services
        .AddSingleton<ServerImports>()
        .AddSingleton<CalculatorLane>()
        .ConfigureHttpJsonOptions(json => SequentialJson.Configure(json.SerializerOptions))
        .AddProblemDetails(problems => problems.CustomizeProblemDetails = Answers.Explain)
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
        api.MapSignals();
        api.MapKeys();
        api.MapRejected();
        api.MapCriticalValue();
        api.MapCalculators();
        api.MapAudit();
        api.MapAuditAdmin();
        api.MapReport();
    }
}
