using System.Globalization;
using Sylvan.Data.Csv;

namespace Sequential.Protocols;

/// <summary>Reads one of the plain CSV files that <c>count</c> writes beside its reports.</summary>
internal sealed class CountedTable
{
    private readonly CsvDataReader _rows;
    private readonly Dictionary<string, int> _columns = [];

    private CountedTable(CsvDataReader rows)
    {
        _rows = rows;
        for (var column = 0; column < rows.FieldCount; column++)
        {
            _columns.TryAdd(rows.GetName(column).Trim(), column);
        }
    }

    /// <param name="file">The table.</param>
    /// <param name="columns">Those that it must have.</param>
    /// <param name="readRow">Reads the current row.</param>
    public static Outcome<List<T>> Read<T>(InputFile file, string[] columns, Func<CountedTable, T> readRow)
    {
        long line = 1;
        try
        {
            using var text = new StreamReader(file.FromStart(), leaveOpen: true);
            using var rows = CsvDataReader.Create(text, new() { Delimiter = ',' });
            var table = new CountedTable(rows);
            if (columns.FirstOrDefault(column => !table._columns.ContainsKey(column)) is { } missing)
            {
                throw new FormatException($"The column {missing} is missing. The file needs {string.Join(", ", columns)}.");
            }

            List<T> read = [];
            while (rows.Read())
            {
                line++;
                read.Add(readRow(table));
            }

            return read;
        }
        catch (Exception fault) when (
            fault is FormatException or CsvRecordTooLargeException or CsvMissingHeadersException or ArgumentException)
        {
            return Refusal.Invalid([new("", Text.Printable(fault.Message)) { File = file.Name, Line = line }]);
        }
    }

    /// <summary>Null if the cell is blank, or the table has no such column.</summary>
    public string? OptionalName(string column)
    {
        if (!_columns.TryGetValue(column, out var index) || _rows.GetString(index).Trim() is not { Length: > 0 } text)
        {
            return null;
        }

        return Surveillance.Name.TryParse(text, out var name, out var fault) ? name.Spelling : throw new FormatException(fault);
    }

    public string Name(string column) => OptionalName(column) ?? throw new FormatException($"Each row needs its {column}.");

    public long Count(string column)
    {
        var text = _rows.GetString(_columns[column]).Trim();
        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count <= Limits.Exposed
            ? count
            : throw new FormatException($"{Text.Quote(text)} in {column} is not a whole number.");
    }
}
