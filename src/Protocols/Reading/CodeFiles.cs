using Sylvan.Data.Csv;

namespace Sequential.Protocols;

/// <summary>Reads the files of codes that a protocol names. Only counting needs them, so a server never does this.</summary>
/// <remarks>A file has one code a line, or is a CSV table with a column <c>code</c> and perhaps <c>code_system</c>.</remarks>
public sealed class CodeFiles
{
    private const int MostBytes = 16 << 20;

    private readonly string _folder;
    private readonly List<Problem> _problems = [];

    private CodeFiles(string folder) => _folder = folder;

    /// <summary>The protocol with every file's codes in its lists. Paths are relative to <paramref name="folder"/>.</summary>
    public static Outcome<Protocol> ReadIn(Protocol protocol, string folder)
    {
        var files = new CodeFiles(folder);
        var whole = protocol with
        {
            Products = [.. protocol.Products.Select(product => product with { Codes = files.ReadIn(product.Codes) })],
            Outcomes = [.. protocol.Outcomes.Select(outcome => outcome with { Codes = files.ReadIn(outcome.Codes) })],
            Comparators =
            [
                .. protocol.Comparators.Select(comparator =>
                    comparator.After is { } after ? comparator with { After = files.ReadIn(after) } : comparator),
            ],
        };
        return files._problems.Count > 0 ? Refusal.Invalid(files._problems) : whole;
    }

    private CodeSet ReadIn(CodeSet set) => set with { Codes = ReadIn(set.Codes), Except = ReadIn(set.Except) };

    private CodeList ReadIn(CodeList list) => new([.. list.Listed, .. list.Files.SelectMany(Read)], []);

    private List<Code> Read(CodeFile file)
    {
        try
        {
            var path = Path.Combine(_folder, file.Path);
            if (new FileInfo(path).Length > MostBytes)
            {
                throw new InvalidDataException($"It is larger than {MostBytes >> 20} MiB.");
            }

            var codes = Parse(File.ReadAllText(path), file.System);
            return codes.Count > 0 ? codes : throw new InvalidDataException("It holds no codes.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException
            or InvalidDataException or FormatException)
        {
            var reason = fault is FileNotFoundException or DirectoryNotFoundException ? "There is no such file." : fault.Message;
            _problems.Add(file.Place.Problem($"{Text.Quote(file.Path)} cannot be read. {reason}"));
            return [];
        }
    }

    private static List<Code> Parse(string text, string? system)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return [];
        }

        using var rows = CsvDataReader.Create(new StringReader(text), new() { HasHeaders = false, Delimiter = ',' });
        List<Code> codes = [];
        var codeColumn = -1;
        var systemColumn = -1;
        while (rows.Read())
        {
            var cells = Enumerable.Range(0, rows.RowFieldCount).Select(column => rows.GetString(column).Trim()).ToList();
            if (rows.RowNumber == 1 && (codeColumn = ColumnOf(cells, "code")) >= 0)
            {
                systemColumn = ColumnOf(cells, "code_system");
                continue;
            }

            if (codeColumn < 0 && cells.Count > 1)
            {
                throw new InvalidDataException("Give one code a line, or head a column 'code'.");
            }

            if (cells.ElementAtOrDefault(Math.Max(codeColumn, 0)) is not { Length: > 0 } code)
            {
                continue;
            }

            if (CodeReading.Fault(code) is { } fault)
            {
                throw new InvalidDataException(fault);
            }

            codes.Add(new(cells.ElementAtOrDefault(systemColumn) is { Length: > 0 } own ? own : system, code));
        }

        return codes;
    }

    private static int ColumnOf(List<string> header, string name) =>
        header.FindIndex(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
}
