using System.Globalization;

namespace Sequential.Counting;

/// <summary>One file of a table, in a form that DuckDB reads.</summary>
/// <param name="Name">The user's file, for messages.</param>
/// <param name="Path">That file, or a copy of it among the working files.</param>
/// <param name="Form">How to read it.</param>
internal sealed record FilePart(string Name, string Path, PartForm Form);

/// <summary>How to read some files. Columns are taken by position, so that no header is ever part of a statement.</summary>
/// <param name="Delimiter">The character between cells. Null for Parquet.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Columns">The position and the DuckDB type of each column that is read.</param>
internal sealed record PartForm(char? Delimiter, int Width, IReadOnlyDictionary<ColumnShape, (int Position, string Type)> Columns)
{
    /// <summary>Whether the last column is each row's line in the user's file.</summary>
    public bool HasLines { get; init; }

    /// <summary>
    /// The names and types of all the columns of a Parquet file. Only files in which they agree are read together.
    /// </summary>
    public string Schema { get; init; } = "";

    /// <summary>A row's number. As in a spreadsheet, the header of a text is row 1.</summary>
    public string RowNumber =>
        HasLines ? $"CAST({Cell(Width - 1)} AS BIGINT)" : $"row_number() OVER () + {(Delimiter is null ? 0 : 1)}";

    /// <summary>The columns, under their own names, of the files that a variable lists.</summary>
    public string Select(IEnumerable<ColumnShape> columns, string variable, string more = "")
    {
        var values = string.Join(", ", columns.Select(column => $"{ValueOf(column)} AS {column.Sql}"));
        var cells = Enumerable.Range(0, Width).Select(Cell).ToList();
        if (Delimiter is null)
        {
            return $"SELECT {values}{more} FROM {ReadParquet(variable)} AS parts ({string.Join(", ", cells)})";
        }

        return $$"""
            SELECT {{values}}{{more}}
            FROM read_csv(
                getvariable('{{variable}}'), auto_detect = false, hive_partitioning = false, compression = 'none',
                header = true, delim = '{{Delimiter}}', quote = '"', escape = '"', buffer_size = 4194304,
                columns = {{{string.Join(", ", cells.Select(cell => $"'{cell}': 'VARCHAR'"))}}})
            """;
    }

    public static string ReadParquet(string variable) =>
        $"read_parquet(getvariable('{variable}'), hive_partitioning = false, binary_as_string = true)";

    public static bool IsFractional(string type) =>
        type is "FLOAT" or "DOUBLE"
            || (type.StartsWith("DECIMAL", StringComparison.Ordinal) && !type.EndsWith(",0)", StringComparison.Ordinal));

    private static string Cell(int position) => string.Create(CultureInfo.InvariantCulture, $"c{position}");

    private string ValueOf(ColumnShape column)
    {
        var (position, type) = Columns[column];
        var cell = Cell(position);
        if (!IsFractional(type) || column.Kind is not (ColumnKind.Id or ColumnKind.Reference))
        {
            return cell;
        }

        // SAS keeps ids in floating point. One that is too large to be exact may stand for several people, and so becomes blank.
        var exactBelow = type == "FLOAT" ? "2 ** 24" : "2 ** 53";
        return $"CASE WHEN abs({cell}) < {exactBelow} AND {cell} = round({cell}) THEN CAST({cell} AS BIGINT) END";
    }
}
