namespace Sequential.Web;

/// <summary>An earlier point in a study's history, written as query parameters.</summary>
public static class AsOfQuery
{
    public static readonly QueryParameter<DateTimeOffset?> Time =
        QueryParameter.Time("asOf", "As it stood at this time; UTC unless it says otherwise.");

    public static readonly QueryParameter<int?> Version =
        QueryParameter.Whole("version", "As it stood after this many events.", 1);

    public static AsOf From(HttpRequest request) => new(Version.From(request), Time.From(request));
}
