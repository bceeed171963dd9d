using System.Collections;
using System.Globalization;
using System.Text;
using Wcwidth;

namespace Sequential.Cli;

/// <summary>One set of columns, printed rounded and aligned for people, or whole as CSV.</summary>
internal sealed class Table<T> : IEnumerable
{
    private readonly List<Column> _columns = [];

    /// <param name="heading">For people; null leaves the column out of the readable table.</param>
    /// <param name="csvName">For programs; null leaves the column out of CSV.</param>
    /// <param name="value">Text, a number or null.</param>
    /// <param name="format">How a number is shown to people.</param>
    public void Add(string? heading, string? csvName, Func<T, object?> value, string? format = null) =>
        _columns.Add(new(heading, csvName, value, format));

    /// <summary>Adds columns that only CSV has.</summary>
    public Table<T> WithCsv<TPart>(IEnumerable<(string Name, Func<TPart, object?> Value)> columns, Func<T, TPart> partOf)
    {
        _columns.AddRange(columns.From(partOf).Select(column => new Column(null, column.Name, column.Value, null)));
        return this;
    }

    public void Print(IReadOnlyList<T> rows, Format format)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        foreach (var line in format == Format.Csv ? CsvLines(rows) : TextLines(rows))
        {
            output.WriteLine(line);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => _columns.GetEnumerator();

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : WideWidth(text);

    // Apart, so that the library is loaded only for text that needs it.
    private static int WideWidth(string text) =>
        text.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune.Value)));

    private IEnumerable<string> CsvLines(IReadOnlyList<T> rows)
    {
        var columns = _columns.FindAll(column => column.CsvName is not null);
        return rows.Select(row => Csv.Line(columns.Select(column => column.Value(row))))
            .Prepend(Csv.Line(columns.Select(column => column.CsvName)));
    }

    /// <summary>A column that is empty throughout, such as controls in a Poisson study, is left out.</summary>
    private IEnumerable<string> TextLines(IReadOnlyList<T> rows)
    {
        var columns = _columns
            .Where(column => column.Heading is not null && rows.Any(row => column.Value(row) is not null))
            .Select(column => column.Lay(rows))
            .ToList();
        return Enumerable.Range(0, rows.Count + 2)
            .Select(line => string.Join("  ", columns.Select(cells => cells[line])).TrimEnd());
    }

    private sealed record Column(string? Heading, string? CsvName, Func<T, object?> Value, string? NumberFormat)
    {
        public string[] Lay(IReadOnlyList<T> rows)
        {
            var values = rows.Select(Value).ToList();
            var right = NumberFormat is not null || values.Exists(value => value is IFormattable and not DateTimeOffset);
            string[] cells = [Heading ?? "", "", .. values.Select(value => value is null && right ? "-" : Show(value))];
            var width = cells.Max(Width);
            cells[1] = new string('-', width);
            return Array.ConvertAll(
                cells, cell => right ? new string(' ', width - Width(cell)) + cell : cell + new string(' ', width - Width(cell)));
        }

        private string Show(object? value) => value switch
        {
            DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            IFormattable number => number.ToString(NumberFormat, CultureInfo.InvariantCulture),
            bool flag => flag ? "yes" : "no",
            _ => Text.Printable(value?.ToString() ?? ""),
        };
    }
}
