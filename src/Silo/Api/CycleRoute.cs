namespace Sequential.Silo;

/// <summary>The weekly job, as one request.</summary>
internal static class CycleRoute
{
    public static void MapCycle(this IEndpointRouteBuilder api) => api.MapPost("/protocols/{protocol}/cycle", RunAsync)
        .Requires(Role.Analyst).WithTags("Protocols")
        .WithQuery([.. ImportRoutes.OfReports.Except([ImportRoutes.DryRun]), BriefRoutes.MaskBelow])
        .TakesFile("A table of reports, or a form with any number of them. A file's name may start with its folder.")
        .Produces<CycleResult>()
        .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .WithName("runCycle").WithSummary("Imports files unless a flagged extraction would be tested, and gives the brief");

    private static async Task<IResult> RunAsync(
        string protocol, HttpContext context, ProtocolStore store, ServerImports imports, SeasonBriefs briefs)
    {
        var stop = context.RequestAborted;
        var found = BriefRoutes.MaskFault(context.Request) ?? await store.FindAsync(protocol, stop);
        if (found.IsRefused)
        {
            return found.Refusal.ToResult();
        }

        var maskBelow = BriefRoutes.MaskBelow.From(context.Request);
        return await ImportRoutes.RunAsync<CycleResult>(context, async (sent, options) =>
        {
            InputFile[] files = [.. sent.All.Select(file => file.ToInput())];
            var holding = options with { HoldFlagged = true };
            var imported = await imports.ReportsAsync(found.Value, files, holding, context.Caller(), stop);
            if (imported.IsRefused)
            {
                return imported.Refusal;
            }

            var figures = await briefs.FiguresAsync(found.Value.Season, stop);
            if (figures.IsRefused)
            {
                var stored = new Problem("", "The files were imported, but the brief could not be made. Run the cycle again.");
                return figures.Refusal with { Problems = [.. figures.Refusal.Problems, stored] };
            }

            var standing = figures.Value.Standing.After(imported.Value, options);
            return await SeasonDocuments.CycleAsync(figures.Value with { Standing = standing }, imported.Value, maskBelow);
        });
    }
}
