namespace Sequential.Dashboard;

internal static class FamilyRoutes
{
    public static void MapFamilyPage(this IEndpointRouteBuilder pages) => pages.MapGet("/family", ShowAsync).Requires(Role.Viewer)
        .WithQuery([.. ReadingQuery.All, AsOfQuery.Time, .. NetworkRoutes.PageNumbers("studies", "controls")]);

    /// <summary>Without a name, it is the page of the studies that have no family.</summary>
    private static async Task<IResult> ShowAsync(Visit visit, Discoveries discoveries, CancellationToken stop)
    {
        var (reading, asOf) = (ReadingQuery.From(visit.Context.Request), AsOfQuery.Time.From(visit.Context.Request));
        var list = await discoveries.ReadAsync(reading with { Family = reading.Family ?? "" }, asOf, stop);
        return list.IsRefused
            ? list.Refusal.ToResult()
            : await visit.PageAsync(list.Value.Families[0].Title(), FamilyView.Page(visit, list.Value, asOf));
    }
}
