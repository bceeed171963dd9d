namespace Sequential.Dashboard;

/// <summary>One page of the table of studies, and how it was chosen.</summary>
internal sealed record StudyList(StudyFilter Filter, StudyOrder Order, bool Reverse, Slice Slice, List<ListedStudy> Studies);

internal static class NetworkRoutes
{
    /// <summary>The rows in each list of the overview. One more is read, to tell whether the list goes on.</summary>
    public const int OverviewRows = 8;

    private const int TableRows = 25;

    private static readonly QueryParameter<string> Search = QueryParameter.Text("q", "Text to find.");
    private static readonly QueryParameter<Attention?> Status = QueryParameter.Word<Attention>("status", "What studies need.");
    private static readonly QueryParameter<string> Product = QueryParameter.Text("product", "Only this product.");
    private static readonly QueryParameter<string> Outcome = QueryParameter.Text("outcome", "Only this outcome.");
    private static readonly QueryParameter<string> Late = QueryParameter.Text("late", "Only studies that wait for this site.");
    private static readonly QueryParameter<StudyOrder?> Sort = QueryParameter.Word<StudyOrder>("sort", "The column to sort by.");
    private static readonly QueryParameter<bool?> Reverse = QueryParameter.Flag("reverse", "Sort the other way.");

    private static readonly QueryParameter[] Query =
        [Search, Status, Product, Outcome, Late, Sort, Reverse, .. PageNumbers("page", "rows", "columns")];

    public static void MapNetworkPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/", ShowAsync).Requires(Role.Viewer);
        pages.MapGet("/studies.csv", DownloadAsync).Requires(Role.Viewer).WithQuery(Query);
    }

    public static IEnumerable<QueryParameter> PageNumbers(params string[] names) =>
        names.Select(name => QueryParameter.Whole(name, "The page of a list.", 1));

    private static async Task<IResult> ShowAsync(
        PageRequest request, NetworkQueries network, OverviewReader overviews, GridQuery grids, SeasonReader seasons,
        CancellationToken stop)
    {
        request = request.Checked(Query, NetworkPage.SearchFields);
        var (filter, order, reverse) = Read(request.Context.Request);
        var overview = overviews.StartAsync(OverviewRows + 1, stop);
        var list = ListAsync();
        var grid = grids.ReadAsync(filter, request.Here.PageNumber("rows"), request.Here.PageNumber("columns"), stop);
        var running = seasons.ListAsync(stop);
        await Task.WhenAll(overview, list, grid, running);
        request = request with { IsLive = true };
        var page = NetworkPage.Of(request, (await running).Value ?? [], await overview, await list, await grid);
        return await request.PageAsync("Network", page);

        async Task<StudyList> ListAsync()
        {
            var slice = request.Here.Slice("page", await network.CountAsync(filter, stop), TableRows);
            return new(filter, order, reverse, slice, await network.ListAsync(filter, order, reverse, slice, stop));
        }
    }

    private static async Task<IResult> DownloadAsync(
        HttpRequest http, NetworkQueries network, StudyReader reader, CancellationToken stop)
    {
        var (filter, order, reverse) = Read(http);
        var listed = await network.ListAsync(filter, order, reverse, null, stop);
        var filled = await reader.FillAsync(listed.Select(one => one.Study), stop);
        return filled.IsRefused ? filled.Refusal.ToResult() : CsvDownload.Studies(filled.Value);
    }

    private static (StudyFilter Filter, StudyOrder Order, bool Reverse) Read(HttpRequest http) => (
        new(Search.From(http), Status.From(http), Product.From(http), Outcome.From(http), Late.From(http)),
        Sort.From(http) ?? StudyOrder.Status,
        Reverse.From(http) ?? false);
}
