using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>The entries of every source, and their total, which does not depend on the order in which they came.</summary>
internal sealed record Ledger(ImmutableDictionary<Source, Series> Sources, Counts Total)
{
    public static Ledger Empty { get; } = new([], default);

    public Series this[Source source] => Sources.GetValueOrDefault(source, Series.Empty);

    public Ledger With(Source source, Entry entry)
    {
        var before = this[source];
        var after = before.With(entry);
        return new(Sources.SetItem(source, after), Total + after.Total - before.Total);
    }
}
