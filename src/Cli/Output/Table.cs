using System.Globalization;
using System.Text;
using Wcwidth;

namespace Sequential.Cli;

/// <summary>Prints a table's columns, rounded and aligned for people, or whole as CSV.</summary>
internal static class TableOutput
{
    public static void Print<T>(this Columns<T> table, IReadOnlyList<T> rows, Format format)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        foreach (var line in format == Format.Csv ? CsvLines(table, rows) : TextLines(table, rows))
        {
            output.WriteLine(line);
        }
    }

    private static IEnumerable<string> CsvLines<T>(Columns<T> table, IReadOnlyList<T> rows)
    {
        var columns = table.OfCsv.ToList();
        return rows.Select(row => Csv.Line(columns.Select(column => column.Value(row))))
            .Prepend(Csv.Line(columns.Select(column => column.CsvName)));
    }

    /// <summary>A column that is empty throughout, such as controls in a Poisson study, is left out.</summary>
    private static IEnumerable<string> TextLines<T>(Columns<T> table, IReadOnlyList<T> rows)
    {
        var columns = table
            .Where(column => column.Heading is not null && rows.Any(row => column.Value(row) is not null))
            .Select(column => Aligned(column, rows))
            .ToList();
        return Enumerable.Range(0, rows.Count + 2)
            .Select(line => string.Join("  ", columns.Select(cells => cells[line])).TrimEnd());
    }

    /// <summary>A column's heading, the rule under it and its cells, all of one width.</summary>
    private static string[] Aligned<T>(Column<T> column, IReadOnlyList<T> rows)
    {
        var values = rows.Select(column.Value).ToList();
        var isNumbers = column.NumberFormat is not null || values.Exists(value => value is IFormattable and not DateTimeOffset);
        var shown = values.Select(value => value is null && isNumbers ? "-" : Show(value, column.NumberFormat));
        string[] cells = [column.Heading ?? "", "", .. shown];
        var width = cells.Max(Width);
        cells[1] = new string('-', width);
        return Array.ConvertAll(cells, cell => isNumbers ? Padding(cell) + cell : cell + Padding(cell));

        string Padding(string cell) => new(' ', width - Width(cell));
    }

    private static string Show(object? value, string? numberFormat) => value switch
    {
        DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        IFormattable number => number.ToString(numberFormat, CultureInfo.InvariantCulture),
        bool flag => flag ? "yes" : "no",
        _ => Text.Printable(value?.ToString() ?? ""),
    };

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : WideWidth(text);

    // Apart, so that the library is loaded only for text that needs it.
    private static int WideWidth(string text) =>
        text.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune.Value)));
}

/// <summary>Columns that only the tool prints.</summary>
internal sealed class Table<T> : Columns<T>;
