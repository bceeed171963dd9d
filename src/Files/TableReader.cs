namespace Sequential.Files;

/// <summary>Reads a whole file of one kind, in any format.</summary>
/// <param name="schema">Its columns.</param>
/// <param name="keyField">The column at which a repeated key is reported.</param>
/// <param name="readRow">Reads one row, noting its problems.</param>
internal sealed class TableReader<T>(Schema schema, Field keyField, Func<RowCells, KeyedRow<T>> readRow)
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
            if (FileFormat.IsZip(stream))
            {
                using var workbook = Workbook.Open(stream, cancellation);
                return Read(TableChoice.OfSheets(workbook.Sheets(options.Sheet, cancellation), map), map, options);
            }

            return options.Sheet is null
                ? Read(TableChoice.OfText(FileFormat.TextTables(stream, options.Encoding, cancellation), map), map, options)
                : Refusal.Invalid("", "--sheet applies only to an xlsx workbook, and this file is not one.");
        }
        catch (FileRefusedException refused)
        {
            return refused.Refusal;
        }
    }

    private Outcome<ParsedFile<T>> Read(Layout layout, ColumnMap map, ReadOptions options)
    {
        var (numbers, dates) = (new Numbers(options.Decimal, layout.Table.Delimiter), new Dates(options.DateOrder));
        var rows = ReadRows(layout, map, numbers, dates);
        if (new[] { numbers.Ambiguity(), dates.Ambiguity(), MergedCells(layout) }.OfType<Problem>().ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        return (numbers.Mark.GuessedWrong || dates.Order.GuessedWrong ? ReadRows(layout, map, numbers, dates) : rows).ToFile();
    }

    private RowSet<T> ReadRows(Layout layout, ColumnMap map, Numbers numbers, Dates dates)
    {
        var rows = new RowSet<T>(layout, keyField);
        var cells = new RowCells(layout, numbers, dates);
        foreach (var row in layout.Table.Rows().Where(row => row.Line > layout.Header.Line))
        {
            cells.Row = row;
            cells.Problems.Clear();
            var misfit = layout.Misfit(row);
            cells.Problems.AddRange(misfit is null ? [] : [new("", misfit) { Line = row.Line }]);
            var read = misfit is null ? readRow(cells) : (KeyedRow<T>?)null;
            if (cells.Problems.Count == 0 || rows.IsOverLimit || !IsPassedOver(row, layout, map))
            {
                rows.Add(row.Line, read, cells.Problems);
            }

            // After a guess the problems may be the guess's own, and the rest of the file may correct it.
            if (rows.IsOverLimit && !numbers.Mark.HasGuessed && !dates.Order.HasGuessed)
            {
                break;
            }
        }

        return rows;
    }

    /// <summary>Whether a row that is not data is a comment, or the header again, as in files that were joined.</summary>
    private static bool IsPassedOver(TableRow row, Layout layout, ColumnMap map)
    {
        if (row.Count == 1 && row[0] is ['#'] or ['#', ' ', ..])
        {
            return true;
        }

        // Most bad rows have a number somewhere, and this test is much the cheaper.
        if (layout.Columns.Values.Any(column => Numeral.Parse(row[column.Index], DecimalMark.Point) is not null))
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
    private static Problem? MergedCells(Layout layout) => (
        from range in layout.Table.MergedRanges
        from column in layout.Columns.Values
        where range.FirstRow > layout.Header.Line && column.Index >= range.FirstColumn && column.Index <= range.LastColumn
        select new Problem(column.Field.Name, $"The cells {Text.Printable(range.Reference)} are merged. Fill in each row.")
        {
            Line = range.FirstRow,
            Column = column.Header,
        }).FirstOrDefault();
}
