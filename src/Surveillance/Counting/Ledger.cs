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

    public Ledger With(Source source, Entry entry) => With(source, this[source].With(entry));

    public Ledger With(Source source, Series series) => _places.TryGetValue(source, out var place)
        ? new(_places, _series.SetItem(place, series), Total + series.Total - _series[place].Total)
        : new(_places.Add(source, _series.Count), _series.Insert(_series.Count, series), Total + series.Total);

    /// <param name="series">One for each source, in the order in which those were added. The ledger takes it over.</param>
    public Ledger WithAll(Series[] series) =>
        new(_places, BlockList<Series>.Of(series), series.Aggregate(default(Counts), (total, next) => total + next.Total));

    /// <inheritdoc cref="Series.SumUp"/>
    public Ledger SumUp(Period through) =>
        new(_places, BlockList<Series>.Of([.. _series.Select(series => series.SumUp(through))]), Total);
}
