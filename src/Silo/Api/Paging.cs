namespace Sequential.Silo;

/// <summary>The parameters that the API's lists share.</summary>
internal static class Paging
{
    public const string AfterMeaning = "The page before's next.";

    public static readonly QueryParameter<int?> Size =
        QueryParameter.Whole("pageSize", "Items on a page: up to 1,000, and 100 by default.", 1, ReadModel.LargestPage);

    /// <summary>For a list whose cursor is a position.</summary>
    public static readonly QueryParameter<int?> After = QueryParameter.Whole("after", AfterMeaning, 0);

    public static int SizeOf(HttpRequest request) => Size.From(request) ?? 100;

    public static int StartOf(HttpRequest request) => After.From(request) ?? 0;
}
