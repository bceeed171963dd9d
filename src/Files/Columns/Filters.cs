namespace Sequential.Files;

/// <summary>
/// Chooses rows by <c>--where</c>. A row must pass every column's filters, and needs only one of a column's values.
/// </summary>
internal sealed class Filters
{
    private const int ValuesShown = 21;

    private readonly Filter[][] _byColumn;
    private int _kept;

    public Filters(Layout layout, IEnumerable<string> conditions) => _byColumn =
        [.. conditions.Select(condition => Parse(condition, layout))
            .GroupBy(filter => filter.Cell).Select(same => same.ToArray())];

    public int LeftOut { get; private set; }

    public IEnumerable<int> Cells => _byColumn.Select(filters => filters[0].Cell);

    /// <summary>Those that no filter asks to be blank.</summary>
    public IEnumerable<int> CellsWithValues =>
        _byColumn.Where(filters => !filters.Any(filter => filter.SeeksBlank)).Select(filters => filters[0].Cell);

    public bool Keeps(TableRow row)
    {
        var keeps = true;
        foreach (var filters in _byColumn)
        {
            keeps &= Passes(row, filters);
        }

        if (keeps)
        {
            _kept++;
        }
        else
        {
            LeftOut++;
        }

        return keeps;
    }

    /// <summary>Once every row has been seen. A misspelt value would otherwise leave out every row, or none.</summary>
    public Problem? Fault()
    {
        if (_byColumn.SelectMany(filters => filters).FirstOrDefault(filter => !filter.HasMatched) is { } idle)
        {
            return new(
                "where", $"--where {Text.Quote(idle.Condition)} matches no row. The column holds {Listing.Of(idle.Others)}.");
        }

        return _kept == 0 && LeftOut > 0 ? new("where", "No row passes all the filters of --where together.") : null;
    }

    /// <summary>Every filter of the column sees the row, so that each learns whether it ever matches.</summary>
    private static bool Passes(TableRow row, Filter[] filters)
    {
        var isExcluded = false;
        var isWanted = Array.TrueForAll(filters, filter => filter.Excludes);
        foreach (var filter in filters)
        {
            var matches = filter.Matches(row);
            isExcluded |= matches && filter.Excludes;
            isWanted |= matches && !filter.Excludes;
        }

        return isWanted && !isExcluded;
    }

    private static Filter Parse(string condition, Layout layout)
    {
        var parts = condition.Split('=', 2);
        var name = parts[0].Trim().TrimEnd('!').Trim();
        var excludes = parts[0].EndsWith('!');
        if (parts.Length < 2 || name.Length == 0)
        {
            throw Refused("must be COLUMN=VALUE or COLUMN!=VALUE.");
        }

        // A field's name serves too, where --column has given it a column.
        var key = Field.KeyOf(name);
        var cells = Enumerable.Range(0, layout.Headers.Count).Where(cell => Field.KeyOf(layout.Headers[cell]) == key)
            .OrderBy(cell => layout.Headers[cell] != name)
            .Concat(layout.Columns.Values.Where(column => column.Field.Key == key).Select(column => column.Index));
        return cells.ToArray() is [var first, ..]
            ? new(condition, first, parts[1].Trim(), excludes)
            : throw Refused($"names no column. {layout.Header.Listed}");

        FileRefusedException Refused(string fault) =>
            FileRefusedException.Invalid(new Problem("where", $"--where {Text.Quote(condition)} {fault}"));
    }

    private sealed class Filter(string condition, int cell, string value, bool excludes)
    {
        private const string Midnight = "T00:00:00";

        private readonly string _key = KeyOf(value);
        private readonly Dictionary<string, bool> _known = [];

        public string Condition => condition;

        public int Cell => cell;

        public bool Excludes => excludes;

        public bool SeeksBlank => _key.Length == 0;

        public bool HasMatched { get; private set; }

        public IEnumerable<string> Others => _known.Keys.Take(ValuesShown);

        public bool Matches(TableRow row)
        {
            if (!_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[cell], out var matches))
            {
                var text = row[cell].ToString();
                matches = KeyOf(text) == _key;
                if (_known.Count < SpareColumn.MostValues)
                {
                    _known[text] = matches;
                }
            }

            HasMatched |= matches;
            return matches;
        }

        // A value is typed as it is seen, and formats store 2024 as 2024.0 and a date with its midnight.
        private static string KeyOf(string text) => Name.Fold(Text.Printable(text switch
        {
            [.. var whole, '.', '0'] => whole,
            _ when text.EndsWith(Midnight, StringComparison.Ordinal) => text[..^Midnight.Length],
            _ => text,
        }));
    }
}
