namespace Sequential.Files;

/// <summary>
/// Finds cells that are merged down a column in use. Only the first of their rows holds the value, so the others would be read as
/// having no site, or the default alpha.
/// </summary>
internal static class MergedCells
{
    public static Problem? Fault<T>(RowSet<T> rows)
        where T : class
    {
        var layout = rows.Layout;
        var labels = new BlankLabels(layout, rows.Filters);
        var cells = layout.UsedCells.Concat(rows.Filters.Cells).Where(cell => !labels.Fills(cell)).ToList();
        var faults =
            from merged in In(layout.Table, layout.Header.Line, cells)
            where !rows.NoteLines.Contains(merged.Range.FirstRow)
            let field = layout.Columns.Values.FirstOrDefault(column => column.Index == merged.Cell)?.Field
            select Problem(merged.Range, layout.Headers.ElementAtOrDefault(merged.Cell)) with { Field = field?.Name ?? "" };
        return faults.FirstOrDefault();
    }

    /// <summary>Those under the header in any of these columns, once every row has been read.</summary>
    public static IEnumerable<(CellRange Range, int Cell)> In(Table table, long headerLine, IReadOnlyCollection<int> cells) =>
        from range in (table as SheetTable)?.MergedRanges ?? []
        where range.LastRow > range.FirstRow && range.FirstRow > headerLine
        from cell in cells
        where cell >= range.FirstColumn && cell <= range.LastColumn
        select (range, cell);

    public static Problem Problem(CellRange range, string? header) =>
        new("", $"The cells {Text.Printable(range.Reference)} are merged. Fill in each row.")
        {
            Line = range.FirstRow,
            Column = header,
        };
}
