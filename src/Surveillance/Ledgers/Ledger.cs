using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>The entries of every source, and their total, which does not depend on the order in which they came.</summary>
public sealed class Ledger
{
    private Ledger(ImmutableDictionary<Source, Series> sources, Counts total) => (Sources, Total) = (sources, total);

    public static Ledger Empty { get; } = new([], default);

    public ImmutableDictionary<Source, Series> Sources { get; }

    public Counts Total { get; }

    /// <summary>Null unless every report gives them.</summary>
    public decimal? Doses => Sources.IsEmpty ? null : Series.DosesOf(Sources.Values);

    public Series this[Source source] => Sources.GetValueOrDefault(source, Series.Empty);

    internal static Ledger Of(IEnumerable<(Source Source, Series Series)> sources)
    {
        var all = sources.ToImmutableDictionary(one => one.Source, one => one.Series);
        return new(all, all.Values.Aggregate(default(Counts), (total, series) => total + series.Total));
    }

    internal Ledger With(Source source, Entry entry)
    {
        var before = this[source];
        var (after, added, taken) = before.With(entry);
        return new(Sources.SetItem(source, after), Total + added - taken);
    }
}
