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
        if (layout.Table is not SheetTable sheet)
        {
            return null;
        }

        var labels = new BlankLabels(layout, rows.Filters);
        var cells = layout.UsedCells.Concat(rows.Filters.Cells).Where(cell => !labels.Fills(cell)).ToList();
        var faults =
            from range in sheet.MergedRanges
            where range.LastRow > range.FirstRow
            where range.FirstRow > layout.Header.Line && !rows.NoteLines.Contains(range.FirstRow)
            from cell in cells
            where cell >= range.FirstColumn && cell <= range.LastColumn
            let field = layout.Columns.Values.FirstOrDefault(column => column.Index == cell)?.Field
            select new Problem(field?.Name ?? "", $"The cells {Text.Printable(range.Reference)} are merged. Fill in each row.")
            {
                Line = range.FirstRow,
                Column = layout.Headers.ElementAtOrDefault(cell),
            };
        return faults.FirstOrDefault();
    }
}
