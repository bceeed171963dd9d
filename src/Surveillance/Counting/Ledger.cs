using System.Collections.Immutable;
using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>The entries of every source, and their total, which does not depend on the order in which they came.</summary>
internal sealed class Ledger
{
    // Sources are seldom new, so a week's reports change only the list.
    private readonly ImmutableDictionary<Source, int> _places;
    private readonly BlockList<Series> _series;

    private Ledger(ImmutableDictionary<Source, int> places, BlockList<Series> series, Counts total) =>
        (_places, _series, Total) = (places, series, total);

    public static Ledger Empty { get; } = new([], BlockList<Series>.Empty, default);

    public Counts Total { get; }

    public int SourceCount => _series.Count;

    public IEnumerable<KeyValuePair<Source, Series>> Sources =>
        _places.Select(place => KeyValuePair.Create(place.Key, _series[place.Value]));

    public Series this[Source source] => _places.TryGetValue(source, out var place) ? _series[place] : Series.Empty;

    public static Ledger Of(IEnumerable<(Source Source, Series Series)> sources)
    {
        var ledger = new Builder(Empty);
        foreach (var (source, series) in sources)
        {
            ledger[source] = series;
        }

        return ledger.Build();
    }

    /// <param name="series">One for each source, in the order in which those were added. The ledger takes it over.</param>
    public Ledger WithAll(Series[] series) =>
        new(_places, BlockList<Series>.Of(series), series.Aggregate(default(Counts), (total, next) => total + next.Total));

    /// <inheritdoc cref="Series.SumUp"/>
    public Ledger SumUp(Period through) =>
        new(_places, BlockList<Series>.Of([.. _series.Select(series => series.SumUp(through))]), Total);

    /// <summary>Makes the next ledger from many changes, with one copy of each block that they touch.</summary>
    public sealed class Builder(Ledger start)
    {
        private ImmutableDictionary<Source, int> _places = start._places;
        private BlockList<Series> _series = start._series;
        private BlockList<Series> _shared = start._series;

        public Counts Total { get; private set; } = start.Total;

        public Series this[Source source]
        {
            get => _places.TryGetValue(source, out var place) ? _series[place] : Series.Empty;
            set
            {
                if (_places.TryGetValue(source, out var place))
                {
                    Total = Total + value.Total - _series[place].Total;
                    _series = _series.Overwrite(place, value, keeping: _shared);
                }
                else
                {
                    Total += value.Total;
                    (_places, _series) = (_places.Add(source, _series.Count), _series.Insert(_series.Count, value));
                }
            }
        }

        public void Put(Source source, Entry entry) => this[source] = this[source].With(entry);

        public Ledger Build() => new(_places, _shared = _series, Total);
    }
}
