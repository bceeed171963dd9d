namespace Sequential.Web;

/// <summary>How a list of discoveries is to be read, as query parameters.</summary>
public static class ReadingQuery
{
    private static readonly QueryParameter<string> Family = QueryParameter.Text("family", "Only this family.");
    private static readonly QueryParameter<double?> Fdr = QueryParameter.Number("fdr", "The false discovery rate. Default 0.05.");
    private static readonly QueryParameter<int?> Places =
        QueryParameter.Whole("places", "The tests to allow for in a family. By default, its number of studies.");
    private static readonly QueryParameter<FdrMethod?> Method =
        QueryParameter.Word<FdrMethod>("method", "Benjamini-Hochberg, the default, or the stricter Benjamini-Yekutieli.");

    public static QueryParameter[] All => [Family, Fdr, Places, Method];

    public static Reading From(HttpRequest request) =>
        new(Family.From(request), Fdr.From(request) ?? 0.05, Places.From(request), Method.From(request) ?? FdrMethod.Bh);
}
