using System.Globalization;

namespace Sequential.Files;

/// <summary>A block of a sheet, such as <c>B2:B5</c>. Columns count from 0 and rows from 1.</summary>
internal sealed record CellRange(string Reference, int FirstColumn, int LastColumn, long FirstRow, long LastRow)
{
    public static CellRange Parse(string reference)
    {
        var corners = reference.Split(':');
        return new(reference, ColumnOf(corners[0]), ColumnOf(corners[^1]), RowOf(corners[0]), RowOf(corners[^1]));
    }

    /// <summary>From rows and columns that both count from 0.</summary>
    public static CellRange Of(int firstRow, int lastRow, int firstColumn, int lastColumn) =>
        new($"of rows {firstRow + 1} to {lastRow + 1}", firstColumn, lastColumn, firstRow + 1, lastRow + 1);

    public static int ColumnOf(ReadOnlySpan<char> cell)
    {
        var column = 0;
        foreach (var letter in cell[..Letters(cell)])
        {
            column = (column * 26) + (letter - 'A' + 1);
        }

        return column - 1;
    }

    private static long RowOf(ReadOnlySpan<char> cell) => long.Parse(cell[Letters(cell)..], CultureInfo.InvariantCulture);

    private static int Letters(ReadOnlySpan<char> cell) => cell.IndexOfAnyExceptInRange('A', 'Z') is >= 1 and <= 3 and var letters
        ? letters
        : throw new FormatException("Not a reference to a cell.");
}
