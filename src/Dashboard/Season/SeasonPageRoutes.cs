namespace Sequential.Dashboard;

internal static class SeasonPageRoutes
{
    public const string Path = "/season";
    public const string PlanPath = $"{Path}/plan";

    private static readonly QueryParameter ProtocolName = QueryParameter.Text("name", "The protocol.");

    public static void MapSeasonPages(this IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, ShowAsync).Requires(Role.Viewer);
        pages.MapGet(PlanPath, ShowPlanAsync).Requires(Role.Viewer).WithQuery(ProtocolName);
        pages.MapGet(ProtocolForm.Address, ProtocolForm.ShowPageAsync).Requires(Role.Analyst);
        pages.MapForm(new ProtocolForm()).TakesFiles();
        pages.MapForm(new ReleaseForm());
        pages.MapForm(new AcceptanceForm());
        pages.MapForm(new SeasonClosingForm());
    }

    /// <summary>The protocol that a page shows, or that its form was sent for.</summary>
    public static string Protocol(this PageRequest request) => request.Typed(ProtocolName.Name) ?? "";

    /// <summary>Without a name, it is the page of the only season, or else the list of all.</summary>
    public static async Task<IResult> ShowAsync(PageRequest request)
    {
        request = request.Checked([ProtocolName]);
        var stop = request.Context.RequestAborted;
        var seasons = request.Service<SeasonReader>();
        var name = request.Protocol();
        if (name.Length == 0)
        {
            var all = await seasons.ListAsync(stop);
            if (all.IsRefused)
            {
                return all.Refusal.ToResult();
            }

            if (all.Value is not [var only])
            {
                return await request.PageAsync("Seasons", SeasonList.Page(request, all.Value));
            }

            name = only.Protocol.Name;
        }

        var season = await seasons.ReadAsync(name, stop);
        if (season.IsRefused)
        {
            return season.Refusal.ToResult();
        }

        request = request with { IsLive = true, Here = Link.Season(season.Value.Protocol.Name) };
        return await request.PageAsync(season.Value.Title, SeasonPage.Of(request, season.Value));
    }

    public static Task<Outcome<SeasonPlan>> PlanAsync(PageRequest request, Season season, CancellationToken cancellation) =>
        request.Service<CalculatorLane>().RunAsync(stop => SeasonPlan.Of(season, threads: 1, stop), cancellation);

    private static async Task<IResult> ShowPlanAsync(PageRequest request, ProtocolStore protocols, CancellationToken stop)
    {
        var found = await protocols.FindAsync(request.Protocol(), stop);
        if (found.IsRefused)
        {
            return found.Refusal.ToResult();
        }

        var plan = await PlanAsync(request, found.Value.Season, stop);
        return plan.IsRefused
            ? plan.Refusal.ToResult()
            : await request.PageAsync($"The plan of {found.Value.Name}", PlanView.Page(found.Value.Season, plan.Value));
    }
}
