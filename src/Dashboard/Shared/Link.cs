using System.Collections.Immutable;
using System.Globalization;

namespace Sequential.Dashboard;

/// <summary>A URL on this server, with every value escaped. Names go in the query, which no proxy takes apart.</summary>
public sealed record Link(string Path)
{
    /// <summary>The parameter that names a form which was sent.</summary>
    internal const string SentForm = "sent";

    public static Link Network { get; } = new("/");

    public string? Anchor { get; init; }

    private ImmutableSortedDictionary<string, string> Query { get; init; } =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.OrdinalIgnoreCase);

    public string? this[string name] => Query.GetValueOrDefault(name);

    internal static Link Of(HttpRequest request) =>
        request.Query.Aggregate(new Link(request.Path), (link, next) => link.With(next.Key, next.Value.ToString()));

    internal static Link Study(string name) => new Link("/study").With("name", name);

    internal static Link Season(string protocol) => new Link(SeasonPageRoutes.Path).With("name", protocol);

    internal static Link Family(string? name) => new Link("/family").With("family", name);

    /// <summary>Sets a parameter, or removes it if its value is null or empty.</summary>
    internal Link With(string name, object? value) => this with
    {
        Query = Convert.ToString(value, CultureInfo.InvariantCulture) is { Length: > 0 } text
            ? Query.SetItem(name, text)
            : Query.Remove(name),
    };

    /// <summary>The page with what came of that form.</summary>
    internal Link Showing(Guid? sentForm) => With(SentForm, sentForm?.ToString("N"));

    internal Link At(string anchor) => this with { Anchor = anchor };

    /// <summary>The page of a list that the parameter <paramref name="name"/> asks for.</summary>
    internal Slice Slice(string name, int total, int size) => new(total, size, PageNumber(name));

    public int PageNumber(string name) => Math.Max(1, Number.ParseWhole(this[name]) ?? 1);

    public override string ToString() =>
        Path + QueryString.Create(Query.Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value)))
        + (Anchor is null ? "" : $"#{Anchor}");
}
