namespace Sequential.Dashboard;

internal static class RejectedPageRoutes
{
    public const string Path = "/rejected";

    private const int Rows = 50, MostPages = 1_000_000;

    private static readonly QueryParameter PageNumber = QueryParameter.Whole("page", "The page of the list.", 1, MostPages);

    public static void MapRejectedPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, ShowAsync).Requires(Role.Viewer);
        pages.MapForm(new RetryForm());
    }

    public static async Task<IResult> ShowAsync(PageRequest request)
    {
        request = request.Checked([PageNumber]);
        var number = request.Here.PageNumber(PageNumber.Name);
        var page = await request.Service<RejectedMessages>().ListAsync((number - 1) * Rows, Rows, request.Context.RequestAborted);
        if (page.Value is { Items: [], Total: > 0 } && number > 1)
        {
            return Results.Redirect(Path);
        }

        var slice = new Slice(page.Value?.Total ?? 0, Rows, number);
        return await request.PageAsync("Rejected messages", RejectedView.Of(request, page, slice));
    }
}
