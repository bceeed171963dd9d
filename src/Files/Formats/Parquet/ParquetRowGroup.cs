using ParquetSharp;

namespace Sequential.Files;

/// <summary>Puts the columns of one row group side by side, a row at a time.</summary>
internal sealed class ParquetRowGroup(RowGroupReader group, List<ParquetColumn> columns, List<int> used, List<int> previewed)
    : IDisposable
{
    private readonly long _rows = group.MetaData.NumRows;
    private readonly IEnumerator<ParquetCell>?[] _cells = new IEnumerator<ParquetCell>?[columns.Count];
    private long _row;

    /// <summary>Sets the cells of the next row, and says how many characters the used ones hold.</summary>
    public int Fill(TableRow row)
    {
        _row++;
        var characters = 0;
        foreach (var column in used)
        {
            var cell = Next(column, isPreview: false);
            row.Set(column, cell.Kind, cell.Text);
            characters += cell.Text.Length;
        }

        foreach (var column in previewed)
        {
            if (Preview(column) is { Kind: not CellKind.Error } cell)
            {
                row.Set(column, cell.Kind, cell.Text);
            }
        }

        return characters;
    }

    public void Dispose()
    {
        foreach (var cells in _cells)
        {
            cells?.Dispose();
        }

        group.Dispose();
    }

    private ParquetCell Next(int column, bool isPreview)
    {
        var cells = _cells[column] ??= columns[column].Cells(group, isPreview).GetEnumerator();
        if (!cells.MoveNext())
        {
            throw new InvalidDataException("A column is shorter than its row group.");
        }

        var cell = cells.Current;
        var isLonger = _row == _rows && columns[column].Fault is null && cells.MoveNext();
        return isLonger ? throw new InvalidDataException("A column is longer than its row group.") : cell;
    }

    private ParquetCell? Preview(int column)
    {
        try
        {
            return Next(column, isPreview: true);
        }
        catch (Exception damage) when (damage is ParquetException or InvalidDataException)
        {
            _cells[column]?.Dispose();
            _cells[column] = Enumerable.Repeat(ParquetCell.Null, (int)(_rows - _row)).GetEnumerator();
            return null;
        }
    }
}
