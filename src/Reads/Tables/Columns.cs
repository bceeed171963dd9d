using System.Collections;

namespace Sequential.Reads;

/// <summary>One figure of a table.</summary>
/// <param name="Heading">For people. Null leaves it out of the readable table.</param>
/// <param name="CsvName">For programs. Null leaves it out of CSV.</param>
/// <param name="Value">Text, a number, a truth, a time or null.</param>
/// <param name="NumberFormat">How people see a number. Text that has one, even an empty one, is aligned as numbers are.</param>
public sealed record Column<TRow>(string? Heading, string? CsvName, Func<TRow, object?> Value, string? NumberFormat = null);

/// <summary>A table's columns, in order, to be written as a collection initializer.</summary>
public class Columns<TRow> : IEnumerable<Column<TRow>>
{
    private readonly List<Column<TRow>> _columns = [];

    public IEnumerable<Column<TRow>> OfCsv => _columns.Where(column => column.CsvName is not null);

    public void Add(string? heading, string? csvName, Func<TRow, object?> value, string? format = null) =>
        _columns.Add(new(heading, csvName, value, format));

    /// <summary>Adds the columns of a part that each row has.</summary>
    public void Add<TPart>(Columns<TPart> columns, Func<TRow, TPart> partOf)
    {
        foreach (var column in columns)
        {
            Add(column.Heading, column.CsvName, row => column.Value(partOf(row)), column.NumberFormat);
        }
    }

    public IEnumerator<Column<TRow>> GetEnumerator() => _columns.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
