using System.Buffers;
using System.Globalization;

namespace Sequential.Files;

/// <summary>Writes CSV in which numbers keep every digit and text can never become a spreadsheet formula.</summary>
public static class Csv
{
    // Semicolons and tabs too: where they are the list separator, they would start a new cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static string Line(params IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell));

    private static string Cell(object? value) => value switch
    {
        null => "",
        string text => Quoted(LooksLikeFormula(text) ? "'" + text : text),
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => UtcTime.Format(time),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => throw new ArgumentException($"A {value.GetType().Name} cannot be a CSV cell.", nameof(value)),
    };

    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];

    private static string Quoted(string text) =>
        !text.AsSpan().ContainsAny(NeedQuotes) ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
