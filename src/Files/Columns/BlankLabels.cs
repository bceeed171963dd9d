namespace Sequential.Files;

/// <summary>Fills in the labels that a printed table gives only in the first of their rows.</summary>
/// <remarks>
/// Labels nest from left to right, so only the blanks at the start of a row repeat those above, and only before a label that is
/// given. A stratum that is one column is never filled in, since a blank there says that the rate is for all.
/// </remarks>
internal sealed class BlankLabels
{
    private readonly int[] _cells;
    private readonly (CellKind Kind, string Text)[] _above;
    private readonly int? _soleStratum;

    public BlankLabels(Layout layout, Filters filters)
    {
        var named = layout.Columns.Values.Where(column => column.Field.IsJoinable).SelectMany(column => column.Cells);
        _cells = layout.Header.Schema.RepeatsLabels ? [.. named.Union(filters.CellsWithValues).Order()] : [];
        _above = [.. _cells.Select(_ => (CellKind.Text, ""))];
        _soleStratum = layout.Find("stratum") is { Cells: [var only] } ? only : null;
    }

    public bool Fills(int cell) => _cells.Contains(cell) && cell != _soleStratum;

    public void FillIn(TableRow row)
    {
        var firstGiven = 0;
        while (firstGiven < _cells.Length && row[_cells[firstGiven]].IsEmpty)
        {
            firstGiven++;
        }

        if (firstGiven == _cells.Length)
        {
            return;
        }

        for (var level = 0; level < _cells.Length; level++)
        {
            var cell = _cells[level];
            if (level >= firstGiven)
            {
                _above[level] = (row.Kind(cell), row[cell].ToString());
            }
            else if (cell != _soleStratum)
            {
                row.Set(cell, _above[level].Kind, _above[level].Text);
            }
        }
    }
}
