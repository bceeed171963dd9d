namespace Sequential.Files;

/// <summary>How a table is laid out, as its first rows show: which row is the header, and how wide a row must be.</summary>
internal sealed class Layout
{
    private readonly (Field Field, int Index, string Text)[] _nearKeys;
    private readonly int _fewestCells;
    private readonly int _headerCells;
    private readonly int _mostCells;

    private Layout(Table table, Header header, TableRow headerRow, List<TableRow> above, List<TableRow> below)
    {
        Table = table;
        Header = header;
        Titles = above.ConvertAll(row => row.AsProse(table.Delimiter));
        QuotesText = Enumerable.Range(0, headerRow.Count)
            .All(index => headerRow.Kind(index) == CellKind.Quoted || headerRow[index].IsEmpty);
        var rowNames = below.Count > 0 && below.TrueForAll(row => HasRowName(row, headerRow)) ? 1 : 0;
        Headers = [.. Enumerable.Repeat("", rowNames), .. header.Texts.Select(Text.Printable)];
        foreach (var (field, placement) in header.Columns)
        {
            Columns[field] = Place(field, Array.ConvertAll(placement.Cells, cell => cell + rowNames), placement.Combination);
        }

        Stacked = [.. Columns.Values.Where(column => column.Combination == Combination.Stacked).OrderBy(column => column.Index)];
        _nearKeys = table is JsonTable ? [.. header.NearMisses()] : [];
        StrayRow = above.Find(row => row.FilledWidth() >= headerRow.FilledWidth() && Numeral.LookLikeData(row.Texts()))?.Line;

        // Some programs end each row, but not the header, with a separator. Split numbers can look the same.
        var widths = below.Where(row => row.Count >= headerRow.Count).ToList();
        var usual = widths.Count > 1 && !widths.TrueForAll(HasSplitNumber) ? widths.Min(row => row.Count) : 0;
        _fewestCells = headerRow.FilledWidth() + rowNames;
        _headerCells = headerRow.Count + rowNames;
        _mostCells = table.Delimiter == ',' ? Math.Max(_headerCells, usual) : FileLimits.MaxColumns;
    }

    public Table Table { get; }

    public Header Header { get; }

    /// <summary>The header over each cell of a row.</summary>
    public IReadOnlyList<string> Headers { get; }

    /// <summary>The lines above the header.</summary>
    public IReadOnlyList<string> Titles { get; }

    public Dictionary<Field, Column> Columns { get; } = [];

    public IEnumerable<int> UsedCells => Columns.Values.SelectMany(column => column.Cells);

    /// <summary>The fields whose columns are turned into rows. The leftmost gives those rows their labels.</summary>
    public IReadOnlyList<Column> Stacked { get; }

    /// <summary>Where a row has that label.</summary>
    public int LabelCell => Headers.Count - 1;

    /// <summary>Whether all text is in quotes, as R writes it, so that a bare NA is not a name.</summary>
    public bool QuotesText { get; }

    /// <summary>The line of a row above the header that looks like data, not like a title.</summary>
    public long? StrayRow { get; }

    /// <summary>Takes the first complete header, or else the row most like one. Null when the table is empty.</summary>
    public static Layout? Of(Table table, ColumnMap map)
    {
        List<TableRow> head = [];
        List<Header> headers = [];
        try
        {
            foreach (var row in table.Rows().Take(FileLimits.HeaderSearchRows))
            {
                head.Add(row.Copy());
                if (headers is not [.., { IsComplete: true }])
                {
                    headers.Add(map.Match(row));
                }
            }
        }
        catch (FileRefusedException) when (headers.Exists(header => header.IsPlausible))
        {
            // The fault is below the header. It is met again if this layout is the one that is read.
        }

        if (head.Count == 0)
        {
            return null;
        }

        var index = Enumerable.Range(0, headers.Count).MaxBy(row => headers[row].Rank);
        return new(table, headers[index], head[index], head[..index], head[(index + 1)..]);
    }

    /// <summary>The column of a field, by the field's JSON name.</summary>
    public Column? Find(string field) => Columns.Values.FirstOrDefault(column => column.Field.Name == field);

    /// <summary>A problem in a field's column.</summary>
    public Problem At(string field, long? line, string message) =>
        new(field, message) { Line = line, Column = Find(field)?.Header };

    /// <summary>The rows under the header.</summary>
    public IEnumerable<TableRow> Rows() => Table.Rows().Where(row => row.Line > Header.Line);

    /// <summary>Says why a row's cells cannot be matched to the header, or null when they can.</summary>
    public string? ShapeFault(TableRow row)
    {
        if (Table.Delimiter is null)
        {
            return row.Fault ?? MisspeltKey(row);
        }

        if (row.Count < _fewestCells)
        {
            return $"The row has only {row.Count} of the header's {_fewestCells} cells. Is it cut short?";
        }

        var isTooWide = row.Count > _mostCells || (row.Count > _headerCells && row.FilledWidth() > _headerCells);
        return isTooWide
            ? $"The row has {row.Count} cells, and the header {_headerCells}. A value such as 1,092 needs quotes."
            : null;
    }

    private Column Place(Field field, int[] cells, Combination combination)
    {
        var index = combination == Combination.Joined ? Headers.Count + Columns.Count : cells[0];
        var header = string.Join(combination == Combination.Stacked ? '|' : '+', cells.Select(cell => Headers[cell]));
        return new(field, index, header, cells)
        {
            Combination = combination,
            Parts = combination is Combination.Added or Combination.Stacked
                ? [.. cells.Select(cell => new Column(field, cell, Headers[cell], [cell]))]
                : [],
        };
    }

    // Each JSON line has its own keys, so one line can misspell what the others get right.
    private string? MisspeltKey(TableRow row)
    {
        foreach (var (field, index, key) in _nearKeys)
        {
            if (row.Kind(index) != CellKind.Absent && row.Kind(Columns[field].Index) == CellKind.Absent)
            {
                return $"The key {Text.Quote(key)} looks like {Text.Quote(Columns[field].Header)}, which this line lacks.";
            }
        }

        return null;
    }

    // R's write.table numbers the rows, and gives that column no cell in the header.
    private bool HasRowName(TableRow row, TableRow header) =>
        row.Count == header.Count + 1 && !row[header.Count].IsEmpty && IsDigits(row[0])
        && (QuotesText ? row.Kind(0) == CellKind.Quoted : Table.Delimiter == ' ');

    private static bool HasSplitNumber(TableRow row) => Enumerable.Range(1, row.Count - 1).Any(index =>
        row[index - 1].Length <= 3 && IsDigits(row[index - 1])
        && row[index] is [_, _, _] or [_, _, _, '.', ..] && IsDigits(row[index][..3]));

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');
}
