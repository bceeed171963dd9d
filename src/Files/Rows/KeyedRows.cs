using System.Collections;

namespace Sequential.Files;

/// <summary>A file's rows, good and bad, in few bytes. A check that goes through them should not keep their values.</summary>
internal sealed class KeyedRows<T>(RowValues<T> values) : IReadOnlyList<KeyedRow<T>>
    where T : class
{
    private const int None = -1;

    // These include what the checks and the import go on to hold for each.
    private const int BytesPerRow = 72;
    private const int BytesPerSeries = 200;
    private const int BytesPerName = 1_000;

    private readonly List<Entry> _entries = [];
    private readonly Codes<RowKey> _series = new(new BySpelling());
    private readonly Codes<string> _periods = new();
    private readonly HashSet<Name?> _names = [];

    public int Count => _entries.Count;

    /// <summary>Roughly the memory that it takes to check and import these rows, apart from the studies' own.</summary>
    public long Bytes => values.Bytes
        + ((long)BytesPerRow * Count)
        + ((long)BytesPerSeries * _series.Count)
        + ((long)BytesPerName * (_names.Count + _periods.Count));

    public KeyedRow<T> this[int index]
    {
        get
        {
            var entry = _entries[index];
            return new(KeyOf(entry), null)
            {
                Line = entry.Line,
                Part = entry.HasPart ? entry.Part : null,
                Extraction = entry.Extraction,
                Held = entry.Place == None ? null : (values, entry.Place),
            };
        }
    }

    /// <param name="row">The row.</param>
    /// <param name="characters">Its length in the file.</param>
    public void Add(KeyedRow<T> row, int characters) => _entries.Add(new(
        row.Line,
        Series: row.Key is { } key ? SeriesOf(key) : None,
        Period: row.Key?.Period is { } period ? _periods.Of(period) : None,
        Place: row.Value is { } value ? values.Add(value, characters) : None,
        row.Extraction,
        row.Part ?? Entry.NoPart));

    /// <returns>The first row that matches, or one without key or value.</returns>
    public KeyedRow<T> Find(Func<KeyedRow<T>, bool> matches) => this.FirstOrDefault(matches);

    public bool Exists(Func<KeyedRow<T>, bool> matches) => this.Any(matches);

    public bool TrueForAll(Func<KeyedRow<T>, bool> matches) => this.All(matches);

    public IEnumerator<KeyedRow<T>> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private RowKey? KeyOf(Entry entry)
    {
        if (entry.Series == None)
        {
            return null;
        }

        return _series[entry.Series] with { Period = entry.Period == None ? null : _periods[entry.Period] };
    }

    private int SeriesOf(RowKey key)
    {
        var known = _series.Count;
        var code = _series.Of(key with { Period = null });
        if (code == known)
        {
            _names.Add(key.Study);
            _names.Add(key.Site);
            _names.Add(key.Stratum);
        }

        return code;
    }

    private readonly record struct Entry(int Line, int Series, int Period, int Place, long Extraction, double Part)
    {
        /// <summary>No ratio is negative.</summary>
        public const double NoPart = -1;

        public bool HasPart => Part != NoPart;
    }

    /// <summary>Names are equal in any case, but a message quotes each row as it was written.</summary>
    private sealed class BySpelling : IEqualityComparer<RowKey>
    {
        public bool Equals(RowKey x, RowKey y) => x == y
            && x.Study?.Spelling == y.Study?.Spelling
            && x.Site?.Spelling == y.Site?.Spelling
            && x.Stratum?.Spelling == y.Stratum?.Spelling;

        public int GetHashCode(RowKey key) => key.GetHashCode();
    }
}
