using System.Collections.Immutable;
using System.Text.Json;
using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>Who reports to a study, and which periods it has counted.</summary>
/// <remarks>A network's studies mostly have these in common, so those that are loaded together share one copy.</remarks>
internal sealed class Roster
{
    /// <summary>With the number of places, this bounds what is kept after the studies have left.</summary>
    private const int LongestShared = 8_192;

    private static readonly Recent<Roster> Recent = new(256);

    private Roster(string text)
    {
        var lists = JsonSerializer.Deserialize<Lists>(text) ?? throw new JsonException();
        ListedSpellings = lists.Listed;
        Listed = [.. lists.Listed.Select(Name.Parse)];
        Sites = [.. lists.Sites.Select(Name.Parse)];
        Strata = [.. lists.Strata.Select(Name.Parse)];
        Sources = [.. lists.Sources.Select(source => Source.Of(source[0], source[1]))];
        Blank = Ledger.Of(Sources.Select(source => (source, Series.Empty)));
        CountedPeriods = [.. lists.Periods.Select(Period.Parse)];
    }

    public IReadOnlyList<string> ListedSpellings { get; }

    public ImmutableArray<Name> Listed { get; }

    public ImmutableHashSet<Name> Sites { get; }

    public ImmutableHashSet<Name> Strata { get; }

    /// <summary>In the order of <see cref="SourcesOf"/>.</summary>
    public ImmutableArray<Source> Sources { get; }

    /// <summary>A ledger of those sources, without entries.</summary>
    public Ledger Blank { get; }

    public ImmutableHashSet<Period> CountedPeriods { get; }

    public static List<Source> SourcesOf(StudyState state) =>
    [
        .. state.Received.Sources
            .Select(source => source.Key)
            .OrderBy(source => source.Site?.Key, StringComparer.Ordinal)
            .ThenBy(source => source.Stratum?.Key, StringComparer.Ordinal),
    ];

    /// <summary>The same text for every study that has the same roster.</summary>
    public static string Write(StudyState state, List<Source> sources) => JsonSerializer.Serialize(new Lists(
        state.Registration.Sites,
        Spellings(state.Sites),
        Spellings(state.Strata),
        [.. sources.Select(source => new[] { source.Site?.Spelling, source.Stratum?.Spelling })],
        [.. state.CountedPeriods.Order().Select(period => period.ToString())]));

    public static Roster Read(string text) =>
        Recent.TryGet(text, out var known) ? known : text.Length <= LongestShared ? Recent.Keep(text, new(text)) : new(text);

    private static string[] Spellings(IEnumerable<Name> names) =>
        [.. names.Select(name => name.Spelling).Order(StringComparer.Ordinal)];

    private sealed record Lists(
        IReadOnlyList<string> Listed, string[] Sites, string[] Strata, string?[][] Sources, string[] Periods);
}
