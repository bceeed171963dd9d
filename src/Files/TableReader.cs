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
        Stacking.Check(layout);
        layout.Table.Use(layout.UsedCells.Concat(new Filters(layout, options.Where).Cells).ToHashSet());
        var format = options.PeriodFormat ?? new Joins(layout).FormatOfPeriod(options.Weeks);
        var numbers = new Numbers(options.Decimal, layout.Table.Delimiter);
        var dates = new Dates(options.DateOrder, format, options.Weeks);
        var rows = ReadRows();
        Problem?[] faults =
            [rows.IsOverLimit ? null : rows.Filters.Fault(), numbers.Ambiguity(), dates.Ambiguity(), MergedCells.Fault(rows)];
        if (faults.OfType<Problem>().ToList() is [_, ..] found)
        {
            return Refusal.Invalid(found);
        }

        if (numbers.Mark.GuessedWrong || dates.Order.GuessedWrong)
        {
            rows = ReadRows();
        }

        Formulas.Check(rows);
        ScaledHeaders.Check(rows);
        check(rows, dates);
        return rows.ToFile();

        RowSet<T> ReadRows() =>
            new RowPass<T>(new(layout, options), new(layout, numbers, dates) { Allow = options.Allow }, map, readRow).Run();
    }
}
