namespace Sequential.Silo;

internal static class CorrectionRoutes
{
    private static readonly QueryParameter<bool?> DryRun =
        QueryParameter.Flag("dryRun", "Say what would happen, and store nothing.");
    private static readonly QueryParameter<string> Listing = QueryParameter.Text(
        "listing", "Only the studies that list this site. By default, those that list a site to drop or leave out.");
    private static readonly QueryParameter<string> Search =
        QueryParameter.Text("q", "Only the studies with this in their name, title, product or outcome.");

    public static void MapCorrections(this IEndpointRouteBuilder api)
    {
        var corrections = api.MapGroup("").Requires(Role.Analyst).WithTags("Corrections")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);

        corrections.MapPost("/studies/{study}/withdrawals", (string study, HttpContext context, StudyCommands commands) =>
                context.Request.WithBodyAsync((Withdrawal withdrawal) =>
                    AnswerAsync(context, commands.WithdrawAsync(study, withdrawal, context.Caller(), IsDryRun(context)))))
            .Takes<Withdrawal, Corrected>("withdrawReports", "Withdraws reports, and replays the study without them");

        corrections.MapPost("/studies/{study}/amendments", (string study, HttpContext context, PlannedLimits limits) =>
                context.Request.WithBodyAsync((Amendment amendment) =>
                    AnswerAsync(context, limits.AmendAsync(study, amendment, context.Caller(), IsDryRun(context)))))
            .Takes<Amendment, Corrected>("amendStudy", "Changes a study's sites, baseline rates or limit");

        corrections.MapPost("/imports/{id}/withdrawals", (string id, HttpContext context, NetworkCorrections network) =>
                context.Request.WithBodyAsync((ImportWithdrawal withdrawal) => FollowAsync(
                    context, how => network.WithdrawImportAsync(id, withdrawal, how, context.RequestAborted))))
            .Takes<ImportWithdrawal, CorrectedStudies>("withdrawImport", "Withdraws an import from every study that it reached");

        corrections.MapPost("/amendments", (HttpContext context, NetworkCorrections network) =>
                context.Request.WithBodyAsync((Amendment amendment) => FollowAsync(
                    context, how => network.AmendAsync(
                        amendment, Listing.From(context.Request), how with { Search = Search.From(context.Request) },
                        context.RequestAborted))))
            .Takes<Amendment, CorrectedStudies>(
                "amendNetwork", "Changes the sites of every study that lists a site", Listing, Search);

        corrections.MapPost("/looks", (HttpContext context, NetworkCycles cycles) => context.Request.WithBodyAsync(
                forced =>
                    cycles.ReleaseAsync(forced.Period, Search.From(context.Request), context.Caller(), context.RequestAborted)
                    .ToResult(),
                whenEmpty: new ForcedLook()))
            .WithQuery(Search).Accepts<ForcedLook>("application/json").Produces<ReleasedCycle>()
            .WithName("releaseCycle").WithSummary("Tests a waiting cycle in many studies, without the sites that it waits for");
    }

    private static async Task<IResult> AnswerAsync(HttpContext context, Task<Outcome<Corrected>> correcting)
    {
        var outcome = await correcting;
        if (outcome.IsRefused)
        {
            return outcome.Refusal.ToResult();
        }

        var before = await context.FillAsync(outcome.Value.Before);
        var after = await context.FillAsync(outcome.Value.After);
        return TypedResults.Ok(outcome.Value with { Before = before, After = after });
    }

    private static bool IsDryRun(HttpContext context) => DryRun.From(context.Request) ?? false;

    private static Task<IResult> FollowAsync(HttpContext context, Func<Correcting, Task<Outcome<CorrectedStudies>>> correct)
    {
        var progress = ProgressStream.IfAsked(context);
        var running = correct(new(context.Caller(), IsDryRun(context), progress));
        return progress?.FollowAsync(running) ?? running.ToResult();
    }

    private static void Takes<TBody, TAnswer>(
        this RouteHandlerBuilder route, string name, string summary, params QueryParameter[] query)
        where TBody : notnull =>
        route.WithQuery([DryRun, .. query]).Accepts<TBody>("application/json").Produces<TAnswer>().WithName(name)
            .WithSummary(summary);
}
