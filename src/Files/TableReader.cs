namespace Sequential.Files;

/// <summary>Reads a whole file of one kind, in any format.</summary>
/// <param name="schema">Its columns.</param>
/// <param name="readRow">Reads one row, noting its problems.</param>
/// <param name="check">Looks for what is wrong with the rows together.</param>
internal sealed class TableReader<T>(Schema schema, Func<RowCells, KeyedRow<T>> readRow, Action<RowSet<T>, Dates> check)
    where T : class
{
    public Outcome<ParsedFile<T>> Read(Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        try
        {
            if (stream.Length > FileLimits.MaxBytes)
            {
                return Refusal.TooLarge("", $"The file is larger than {FileLimits.MaxBytes >> 20} MiB. Split it.");
            }

            var map = new ColumnMap(schema, options.Columns);
            using var file = OpenFile.Of(stream, options, cancellation);
            return Read(TableChoice.Of(file.Tables, map), map, options);
        }
        catch (FileRefusedException refused)
        {
            return refused.Refusal;
        }
    }

    private Outcome<ParsedFile<T>> Read(Layout layout, ColumnMap map, ReadOptions options)
    {
        var filtered = new Filters(layout, options.Where).Cells;
        layout.Table.Use(layout.Columns.Values.SelectMany(column => column.Cells).Concat(filtered).ToHashSet());
        var format = options.PeriodFormat ?? new Joins(layout).FormatOfPeriod(options.Weeks);
        var cells = NewCells(new(options.Decimal, layout.Table.Delimiter), new(options.DateOrder, format, options.Weeks));
        var (numbers, dates) = (cells.Numbers, cells.Dates);
        var rows = ReadRows(cells, new(layout, options), map);
        Problem?[] faults =
            [rows.IsOverLimit ? null : rows.Filters.Fault(), numbers.Ambiguity(), dates.Ambiguity(), MergedCells(layout, rows)];
        if (faults.OfType<Problem>().ToList() is [_, ..] found)
        {
            return Refusal.Invalid(found);
        }

        if (numbers.Mark.GuessedWrong || dates.Order.GuessedWrong)
        {
            rows = ReadRows(NewCells(numbers, dates), new(layout, options), map);
        }

        Formulas.Check(rows);
        check(rows, dates);
        return rows.ToFile();

        RowCells NewCells(Numbers numbers, Dates dates) => new(layout, numbers, dates) { Allow = options.Allow };
    }

    private RowSet<T> ReadRows(RowCells cells, RowSet<T> rows, ColumnMap map)
    {
        var (layout, joins, notes) = (rows.Layout, new Joins(rows.Layout), new Notes(rows.Layout));
        foreach (var row in layout.Rows())
        {
            if (notes.TakeIfLike(row))
            {
                continue;
            }

            // What has data under it was no note.
            notes.Release().ForEach(Read);
            Read(row);

            // After a guess the problems may be the guess's own, and the rest of the file may correct it.
            if (rows.IsOverLimit && !cells.Numbers.Mark.HasGuessed && !cells.Dates.Order.HasGuessed)
            {
                break;
            }
        }

        rows.NoteLines.AddRange(notes.Release().Select(note => note.Line));
        return rows;

        void Read(TableRow row)
        {
            cells.Row = row;
            cells.Problems.Clear();
            if (layout.Misfit(row) is { } misfit)
            {
                cells.Problems.Add(new("", misfit) { Line = row.Line });
            }
            else
            {
                joins.AddTo(row);
            }

            // A second header must be noticed even where a filter would leave it out.
            if (cells.Problems.Count == 0 && !rows.Filters.Keeps(row))
            {
                IsPassedOver(row, layout, map);
                return;
            }

            var read = cells.Problems.Count == 0 ? readRow(cells) : default;
            if (cells.Problems.Count == 0 || rows.IsOverLimit || !IsPassedOver(row, layout, map))
            {
                rows.Add(row, read, cells.Problems);
            }
        }
    }

    /// <summary>Whether a row that is not data is a comment, or the header again, as in files that were joined.</summary>
    private static bool IsPassedOver(TableRow row, Layout layout, ColumnMap map)
    {
        if (layout.Table.Delimiter == ' ' ? row[0] is "#" : row.Count == 1 && row[0] is ['#'] or ['#', ' ', ..])
        {
            return true;
        }

        // Most bad rows have a number somewhere, and this test is much the cheaper.
        if (layout.Columns.Values.Any(column => Numeral.Parse(row[column.Cells[0]], DecimalMark.Point) is not null))
        {
            return false;
        }

        var header = map.Match(row);
        if (header.IsPlausible && !header.Repeats(layout.Header))
        {
            throw FileRefusedException.Invalid(
                $"This is a second header, unlike the one on line {layout.Header.Line}. Give each table its own file.", row.Line);
        }

        return header.IsPlausible;
    }

    // Only the first row of a merged cell holds its value, so the others would be read as having no site, or the default alpha.
    private static Problem? MergedCells(Layout layout, RowSet<T> rows) => (
        from range in (layout.Table as SheetTable)?.MergedRanges ?? []
        where range.LastRow > range.FirstRow && range.FirstRow > layout.Header.Line && !rows.NoteLines.Contains(range.FirstRow)
        from cell in layout.Columns.Values.SelectMany(column => column.Cells).Concat(rows.Filters.Cells)
        where cell >= range.FirstColumn && cell <= range.LastColumn
        select new Problem(
            layout.Columns.Values.FirstOrDefault(column => column.Index == cell)?.Field.Name ?? "",
            $"The cells {Text.Printable(range.Reference)} are merged. Fill in each row.")
        {
            Line = range.FirstRow,
            Column = layout.Headers.ElementAtOrDefault(cell),
        }).FirstOrDefault();
}
