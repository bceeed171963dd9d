using System.Text.RegularExpressions;

namespace Sequential.Files;

internal enum Container
{
    Text,
    Gzip,
    Zip,
    Xls,
    Parquet,
}

/// <summary>Tells a file's format from its content. Names lie: many an .xls is text, and standard input has no name.</summary>
internal static partial class FileFormat
{
    public const string Remedy = "Save it as CSV, xlsx, Parquet or JSON.";

    private const string FromSas = "In SAS, export it with: proc export data=NAME outfile='data.csv' dbms=csv; run;";
    private const string FromStata = "The file is a Stata data set. In Stata, export it with: export delimited data.csv";
    private const string FromR = "row.names = FALSE)";

    /// <summary>The start of each file, as Latin-1 text.</summary>
    private static readonly (string Pattern, string Fault)[] Unsupported =
    [
        ("%PDF-", $"The file is a PDF. {Remedy}"),
        (@"\{\\rtf", $"The file is rich text (RTF). {Remedy}"),
        (@"\x28\xB5\x2F\xFD", "The file is compressed with Zstandard. Unpack it first."),
        (@"\xFD7zXZ", "The file is compressed with xz. Unpack it first."),
        ("BZh[1-9]1AY", "The file is compressed with bzip2. Unpack it first."),
        (@"7z\xBC\xAF", "The file is a 7-Zip archive. Unpack it first."),
        (@"(?s:.{257})ustar[ \0]", "The file is a tar archive. Unpack it first."),
        (@"\0{12}\xC2\xEA\x81\x60", $"The file is a SAS data set (sas7bdat). {FromSas}"),
        (@"HEADER RECORD\*{7}|\*\*COMPRESSED\*\*", $"The file is a SAS transport file. {FromSas}"),
        (@"<stata_dta>|[\x69-\x73][\x01\x02]\x01", FromStata),
        (@"RD[ABX][23]\n",
            $"The file is R's saved data (RData). In R, export it with: load(FILE); write.csv(NAME, 'data.csv', {FromR}"),
        (@"[XB]\n[\0\x02\x03]\0\0|A\r?\n[23]\r?\n[0-9]{6}",
            $"The file is an R object (rds). In R, export it with: write.csv(readRDS(FILE), 'data.csv', {FromR}"),
        (@"\$FL[23]@\(#\)", "The file is an SPSS data set. In SPSS, export it with: SAVE TRANSLATE /OUTFILE='data.csv' "
        + "/TYPE=CSV /FIELDNAMES."),
        (@"ARROW1\0|FEA1\0", $"The file is in Arrow's Feather format. {Remedy}"),
    ];

    public static Container Of(Stream stream) => Start(stream) switch
    {
        [0x1F, 0x8B, ..] => Container.Gzip,
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Container.Zip,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Container.Xls,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => Container.Parquet,
        _ => Container.Text,
    };

    /// <summary>The ways to read a file that may be text, the likeliest first. Its header decides between them.</summary>
    public static IReadOnlyList<Table> TextTables(Stream stream, string? encoding, CancellationToken cancellation)
    {
        var start = System.Text.Encoding.Latin1.GetString(Start(stream));
        if (Array.Find(Unsupported, format => Regex.IsMatch(start, $@"\A({format.Pattern})")).Fault is { } fault)
        {
            throw FileRefusedException.Invalid(fault);
        }

        var file = new TextFile(stream, encoding, cancellation);
        var opening = file.Opening();
        if (JsonArray().IsMatch(opening))
        {
            return [new JsonTable(file, JsonObjects.InArray, cancellation)];
        }

        if (JsonObject().IsMatch(opening))
        {
            return [new JsonTable(file, JsonObjects.OnLines, cancellation)];
        }

        if (Markup().IsMatch(opening))
        {
            throw FileRefusedException.Invalid($"The file is a web page or XML. {Remedy}");
        }

        return [.. ",;\t| ".Select(delimiter => new DelimitedTable(file, delimiter, cancellation))];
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
