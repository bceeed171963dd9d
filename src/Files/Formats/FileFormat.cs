using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Tells a file's format from its content. Names lie: many an .xls is text, and standard input has no name.</summary>
internal static partial class FileFormat
{
    public const string Remedy = "Save it as CSV, TSV, xlsx or JSON Lines.";

    private static readonly (byte[] Signature, string Fault)[] Unsupported =
    [
        ([.. "%PDF-"u8], $"The file is a PDF. {Remedy}"),
        ([0xD0, 0xCF, 0x11, 0xE0], $"The file is an old Excel workbook (.xls), or one with a password. {Remedy}"),
        ([0x1F, 0x8B], "The file is compressed with gzip. Unpack it first."),
        ([0x28, 0xB5, 0x2F, 0xFD], "The file is compressed with Zstandard. Unpack it first."),
        ([0xFD, .. "7zXZ"u8], "The file is compressed with xz. Unpack it first."),
        ([.. "PAR1"u8, 0x15], $"The file is in Parquet format. {Remedy}"),
        ([.. "{\\rtf"u8], $"The file is rich text (RTF). {Remedy}"),
    ];

    public static bool IsZip(Stream stream) => Start(stream) is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>The ways to read a file that is not a workbook, the likeliest first. Its header decides between them.</summary>
    public static IReadOnlyList<Table> TextTables(Stream stream, string? encoding, CancellationToken cancellation)
    {
        var start = Start(stream);
        if (Array.Find(Unsupported, format => start.AsSpan().StartsWith(format.Signature)).Fault is { } fault)
        {
            throw FileRefusedException.Invalid(fault);
        }

        var file = new TextFile(stream, encoding, cancellation);
        var opening = file.Opening();
        if (JsonArray().IsMatch(opening))
        {
            throw FileRefusedException.Invalid(
                "The file is one JSON array. Write it as JSON Lines, one object on each line, as jq -c '.[]' does.");
        }

        return JsonObject().IsMatch(opening) ? [new JsonLinesTable(file, cancellation)]
            : Markup().IsMatch(opening) ? throw FileRefusedException.Invalid($"The file is a web page or XML. {Remedy}")
            : [.. ",;\t|".Select(delimiter => new DelimitedTable(file, delimiter, cancellation))];
    }

    public static byte[] Start(Stream stream)
    {
        var start = new byte[512];
        stream.Position = 0;
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    // Any line will do, since the first may be broken. Inside a CSV cell the quote would be doubled.
    [GeneratedRegex("""\A\s*\{\s*["}]|^\{ ?"[^"]""", RegexOptions.Multiline)]
    private static partial Regex JsonObject();

    [GeneratedRegex(@"^\s*\[\s*[{\]]")]
    private static partial Regex JsonArray();

    [GeneratedRegex(@"^\s*<(\?xml|!doctype|html|table)", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
