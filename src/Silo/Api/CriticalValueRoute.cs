namespace Sequential.Silo;

internal static class CriticalValueRoute
{
    public static void MapCriticalValue(this IEndpointRouteBuilder api) => api
        .MapGet("/critical-value", Solve).Requires(Role.Viewer)
        .WithQuery(DesignQuery.WithBias).Produces<Solution>()
        .WithTags("Design").WithName("getCriticalValue").WithSummary("A design's exact critical value");

    private static async Task<IResult> Solve(HttpRequest request, CriticalValues criticalValues, CancellationToken cancellation)
    {
        var design = DesignQuery.From(request).Resolve();
        return design.IsRefused
            ? design.Refusal.ToResult()
            : await criticalValues.SolveAsync(design.Value, cancellation).ToResult();
    }
}
