using System.Text;
using System.Text.Unicode;
using DuckDB.NET.Data;

namespace Sequential.Counting;

/// <summary>
/// Tells a file's format from its content. DuckDB reads Parquet and plain CSV where they lie. Anything else is copied first.
/// </summary>
internal sealed class PartReader(HeaderMap headers, Workspace workspace, string scratch, CancellationToken cancellation)
{
    private const string Delimiters = ",;\t|";

    /// <summary>So much of a text is looked at. One that is longer is taken to go on as it began.</summary>
    private const int SampleBytes = 8 << 20;

    public Workspace Workspace => workspace;

    public FilePart Read(TableShape shape, string path)
    {
        var name = $"{shape.Name} ({Text.Printable(Path.GetFileName(path))})";
        var start = StartOf(path);
        if (start is [0x1F, 0x8B, ..])
        {
            path = Gzip.Unpack(path, NewFile(), name, cancellation);
            start = StartOf(path);
        }

        if (start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..])
        {
            return new(name, path, OfParquet(shape, path, name));
        }

        return PlainHeader(shape, start) is var (delimiter, cells)
            ? new(name, path, OfText(shape, delimiter, cells, name))
            : Copy(shape, path, name, start);
    }

    private static byte[] StartOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var start = new byte[Math.Min(file.Length, SampleBytes)];
        file.ReadExactly(start);
        return start;
    }

    private static bool IsSas(ReadOnlySpan<byte> start) =>
        (start.Length > 16 && start[12..].StartsWith((ReadOnlySpan<byte>)[0xC2, 0xEA, 0x81, 0x60]))
        || start.StartsWith("HEADER RECORD*******"u8);

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private string NewFile() => Path.Combine(scratch, Path.GetRandomFileName());

    /// <summary>
    /// The header of a text that is UTF-8, has one kind of line ending, and names its columns on the first line.
    /// </summary>
    private (char Delimiter, string[] Cells)? PlainHeader(TableShape shape, ReadOnlySpan<byte> start)
    {
        var lines = start.Length < SampleBytes ? start : start[..(start.LastIndexOf((byte)'\n') + 1)];
        var feeds = lines.Count((byte)'\n');
        var returns = lines.Count((byte)'\r');
        if (feeds == 0 || (returns > 0 && returns != feeds) || lines.Contains((byte)0) || !Utf8.IsValid(lines))
        {
            return null;
        }

        var line = Encoding.UTF8.GetString(lines[..lines.IndexOf((byte)'\n')]).TrimStart('\uFEFF');
        foreach (var delimiter in Delimiters)
        {
            var cells = line.Split(delimiter, StringSplitOptions.TrimEntries);
            var names = Array.ConvertAll(cells, cell => cell is ['"', .. var inner, '"'] ? inner : cell);
            if (!names.Any(cell => cell.Contains('"')) && names.Count(cell => headers.IsWanted(shape, cell)) > 1)
            {
                return (delimiter, names);
            }
        }

        return null;
    }

    private PartForm OfText(TableShape shape, char delimiter, string[] cells, string name) =>
        new(
            delimiter,
            cells.Length,
            headers.Find(shape, cells, name).ToDictionary(one => one.Key, one => (one.Value, "VARCHAR")));

    private PartForm OfParquet(TableShape shape, string path, string name)
    {
        List<(string Header, string Type)> schema;
        try
        {
            workspace.Set("part", Workspace.AsPattern(path));
            schema = workspace.Rows($"DESCRIBE FROM {PartForm.ReadParquet("part")}")
                .ConvertAll(column => ($"{column[0]}", $"{column[1]}"));
        }
        catch (DuckDBException)
        {
            throw new CountRefusedException(name, "The Parquet file is damaged or cut short.");
        }

        var columns = headers.Find(shape, schema.ConvertAll(column => column.Header), name)
            .ToDictionary(one => one.Key, one => (Position: one.Value, schema[one.Value].Type));
        foreach (var (column, (position, type)) in columns.Where(one => one.Key.Kind == ColumnKind.Code))
        {
            if (PartForm.IsFractional(type))
            {
                throw new CountRefusedException(
                    $"{name}, column {Text.Printable(schema[position].Header)}",
                    "The codes are stored as numbers, so 345.10 and 345.1 cannot be told apart. Export them as text.");
            }

            if (type.EndsWith("INT", StringComparison.Ordinal) || type.EndsWith("INTEGER", StringComparison.Ordinal))
            {
                workspace.Warn($"{shape.Name}: {column.Headers[0]} is stored as a number, so a code such as 03 has become 3.");
            }
        }

        return new(null, schema.Count, columns) { Schema = string.Join('\n', schema) };
    }

    /// <summary>Copies a workbook, an archive, JSON or an unusual text into plain CSV, with each row's line.</summary>
    private FilePart Copy(TableShape shape, string path, string name, byte[] start)
    {
        if (IsSas(start))
        {
            throw new CountRefusedException(
                name,
                "This is a SAS data set, which only SAS reads. Convert it there with: "
                + $"proc export data=LIBRARY.{shape.Name} outfile='{shape.Name}.csv' dbms=csv; run;");
        }

        var copy = NewFile();
        string[]? header = null;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var writer = new StreamWriter(copy) { NewLine = "\n" };
        var refusal = PlainTable.Read(file, cell => headers.IsWanted(shape, cell), Take, cancellation);
        if (refusal is { Problems: [var problem, ..] })
        {
            var remedy = refusal.Kind == RefusalKind.TooLarge
                ? " A table of that size must be Parquet, or CSV in UTF-8 with its header on the first line."
                : "";
            throw new CountRefusedException(problem.Line is { } line ? $"{name}, row {line}" : name, problem.Message + remedy);
        }

        return new(name, copy, OfText(shape, ',', [.. header ?? [], ""], name) with { HasLines = true });

        void Take(PlainRow row)
        {
            header ??= row.Cells;
            writer.WriteLine($"{string.Join(',', row.Cells.Select(cell => Quoted(cell.ReplaceLineEndings(" "))))},{row.Line}");
        }
    }
}
