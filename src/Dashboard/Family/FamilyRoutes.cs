namespace Sequential.Dashboard;

internal static class FamilyRoutes
{
    private static readonly QueryParameter[] Query =
        [.. ReadingQuery.All, StudyPageRoutes.Time, .. NetworkRoutes.PageNumbers("studies", "controls")];

    public static void MapFamilyPage(this IEndpointRouteBuilder pages) =>
        pages.MapGet("/family", ShowAsync).Requires(Role.Viewer);

    /// <summary>Without a name, it is the page of the studies that have no family.</summary>
    private static async Task<IResult> ShowAsync(PageRequest request, Discoveries discoveries, CancellationToken stop)
    {
        request = request.Checked(Query, FamilyView.Fields);
        var reading = ReadingQuery.From(request.Context.Request);
        var family = reading.Family ?? "";
        var asOf = StudyPageRoutes.Time.From(request.Context.Request);
        var list = await discoveries.ReadAsync(reading with { Family = family }, asOf, stop);
        if (list.Refusal is { Kind: RefusalKind.Invalid or RefusalKind.NotFound } refusal)
        {
            var errors = new FieldErrors("This is the present list, with the usual settings.", refusal, FamilyView.Fields);
            request = request with { Errors = errors };
            asOf = null;
            list = await discoveries.ReadAsync(new(family), asOf, stop);
        }

        return list.IsRefused
            ? list.Refusal.ToResult()
            : await request.PageAsync(list.Value.Families[0].Title(), FamilyView.Page(request, list.Value, asOf));
    }
}
