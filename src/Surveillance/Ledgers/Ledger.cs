using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>One source's report of one period.</summary>
internal readonly record struct Arrival(Source Source, Entry Entry);

/// <summary>The entries of every source, and their total, which does not depend on the order in which they came.</summary>
public sealed class Ledger
{
    private Ledger(ImmutableDictionary<Source, Series> sources, Counts total)
    {
        Sources = sources;
        Total = total;
    }

    public static Ledger Empty { get; } = new([], default);

    public ImmutableDictionary<Source, Series> Sources { get; }

    public Counts Total { get; }

    /// <summary>Null unless every report gives them.</summary>
    public decimal? Doses => Sources.IsEmpty ? null : Series.DosesOf(Sources.Values);

    /// <summary>Every entry with its source. Those of one source are in period order.</summary>
    internal IEnumerable<Arrival> Arrivals =>
        Sources.SelectMany(source => source.Value.Entries, (source, entry) => new Arrival(source.Key, entry));

    public Series this[Source source] => Sources.GetValueOrDefault(source, Series.Empty);

    internal static Ledger Of(IEnumerable<(Source Source, Series Series)> sources)
    {
        var all = sources.ToImmutableDictionary(one => one.Source, one => one.Series);
        return new(all, all.Values.Aggregate(default(Counts), (total, series) => total + series.Total));
    }

    internal Builder ToBuilder() => new(this);

    /// <summary>Changes many entries without making a ledger for each.</summary>
    internal sealed class Builder(Ledger start)
    {
        private readonly Dictionary<Source, Series> _changed = [];
        private Ledger _built = start;
        private Counts _total = start.Total;

        public Series this[Source source] => _changed.GetValueOrDefault(source) ?? _built[source];

        /// <summary>What the total would be with this entry in place of its period's.</summary>
        public Counts TotalWith(Source source, Entry entry)
        {
            var (added, taken) = this[source].ChangeBy(entry);
            return _total + added - taken;
        }

        /// <returns>Counts whose difference is the change in the total.</returns>
        public (Counts Added, Counts Taken) Set(Source source, Entry entry)
        {
            var (series, added, taken) = this[source].With(entry);
            _changed[source] = series;
            _total = _total + added - taken;
            return (added, taken);
        }

        public Ledger ToLedger()
        {
            if (_changed.Count > 0)
            {
                _built = new(_built.Sources.SetItems(_changed), _total);
                _changed.Clear();
            }

            return _built;
        }
    }
}
