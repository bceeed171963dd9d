namespace Sequential.Dashboard;

internal static class ImportListRoutes
{
    private const int Rows = 50;
    private const int MostPages = 1_000_000;

    public static void MapImportList(this IEndpointRouteBuilder pages) => pages.MapGet("/imports", ShowAsync)
        .Requires(Role.Viewer).WithQuery(QueryParameter.Whole("page", "The page of the list.", 1, MostPages));

    private static async Task<IResult> ShowAsync(PageRequest request, ImportRecords records, CancellationToken stop)
    {
        var slice = request.Here.Slice("page", await records.CountAsync(stop), Rows);
        var page = await records.ListAsync(slice.Skipped, Rows, stop);
        return await request.PageAsync("Imports", ImportListView.Of(request, page.Items, slice));
    }
}
