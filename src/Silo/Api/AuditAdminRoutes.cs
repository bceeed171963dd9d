namespace Sequential.Silo;

/// <summary>Restoring an export and rebuilding the read model. Both can take long, and report progress as imports do.</summary>
internal static class AuditAdminRoutes
{
    private const long LargestExport = 1L << 40;

    public static void MapAuditAdmin(this IEndpointRouteBuilder api)
    {
        var admin = api.MapGroup("/admin").Requires(Role.Admin).WithTags("Audit");
        admin.MapPost("/restore", (HttpContext context, Restore restore) => RestoreAsync(context, restore))
            .WithQuery().TakesFile("An export.").Produces<Restored>().ProducesProblem(StatusCodes.Status409Conflict)
            .WithName("restore").WithSummary("Verifies an export, and restores all of it into an empty server");

        admin.MapPost("/rebuild", (HttpContext context, Rebuild rebuild) => FollowAsync<Rebuilt>(context, async progress =>
                await rebuild.RunAsync(
                    (done, total) => progress?.Report(new("rebuilding", done, total)), context.RequestAborted)))
            .WithQuery().Produces<Rebuilt>()
            .WithName("rebuild").WithSummary("Mends the lists of studies and signals from the logs");
    }

    private static async Task<IResult> RestoreAsync(HttpContext context, Restore restore)
    {
        context.Request.LimitBody(LargestExport);
        var spooled = await SpooledFile.CopyAsync(context.Request.Body, context.RequestAborted, maxBytes: long.MaxValue);
        await using var export = spooled.Value!;
        return await FollowAsync(context, progress => restore.RunAsync(
            export, (stage, share) => progress?.Report(new(stage, (int)(share * 1000), 1000)), context.RequestAborted));
    }

    private static Task<IResult> FollowAsync<T>(HttpContext context, Func<ProgressStream?, Task<Outcome<T>>> run)
        where T : class
    {
        var progress = ProgressStream.IfAsked(context);
        var running = Task.Run(() => run(progress));
        return progress is null ? running.ToResult() : progress.FollowAsync(running);
    }
}
