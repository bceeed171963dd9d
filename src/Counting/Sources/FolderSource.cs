namespace Sequential.Counting;

/// <summary>A folder in which each table is a file of its name, such as <c>events.csv.gz</c>, or a folder of parts.</summary>
internal sealed class FolderSource : PatientSource
{
    private static readonly string[] NotTables = [".md", ".sql", ".sas", ".r", ".py", ".log", ".crc", ".sha256", ".md5"];

    private readonly ILookup<string, FileSystemInfo> _entries;
    private readonly string _scratch;
    private readonly CancellationToken _cancellation;

    public FolderSource(string path, string scratch, CancellationToken cancellation)
    {
        if (!Directory.Exists(path))
        {
            throw new CountRefusedException("--data", $"{Text.Quote(path)} is not a folder. Name the one that holds the tables.");
        }

        _entries = Visible(new DirectoryInfo(path)).ToLookup(entry => entry.Name.Split('.')[0], StringComparer.OrdinalIgnoreCase);
        _scratch = scratch;
        _cancellation = cancellation;
    }

    public override IEnumerable<string> FilesOf(TableShape shape) => EntriesOf(shape).SelectMany(PartsOf);

    public override bool Has(TableShape shape) => EntriesOf(shape).Count > 0;

    public override SourceTable Open(TableShape shape, HeaderMap headers, Workspace workspace)
    {
        var entries = EntriesOf(shape);
        if (entries.Count > 1)
        {
            var names = string.Join(" and ", entries.Select(entry => Text.Quote(entry.Name)));
            throw new CountRefusedException(
                shape.Name, $"It could be {names}. Keep one, or put its parts in a folder of that name.");
        }

        List<string> parts = [.. FilesOf(shape)];
        return parts.Count > 0
            ? new FileTable(shape, parts, new(headers, workspace, _scratch, _cancellation))
            : throw new CountRefusedException(shape.Name, "Its folder has no files.");
    }

    // Spark and its relatives leave markers such as _SUCCESS among the parts.
    private static IEnumerable<FileSystemInfo> Visible(DirectoryInfo folder) => folder.EnumerateFileSystemInfos()
        .Where(entry => entry.Name is not ['.' or '_' or '~', ..])
        .Where(entry => !NotTables.Contains(entry.Extension, StringComparer.OrdinalIgnoreCase))
        .OrderBy(entry => entry.Name, StringComparer.Ordinal);

    private static IEnumerable<string> PartsOf(FileSystemInfo entry) =>
        entry is DirectoryInfo folder ? Visible(folder).SelectMany(PartsOf) : [entry.FullName];

    private List<FileSystemInfo> EntriesOf(TableShape shape)
    {
        // The SAS file from which a table was converted may stay beside it.
        List<FileSystemInfo> entries = [.. shape.Names.SelectMany(name => _entries[name])];
        var converted =
            entries.FindAll(entry => entry.Extension.ToUpperInvariant() is not (".SAS7BDAT" or ".SAS7BNDX" or ".XPT"));
        return converted.Count > 0 ? converted : entries;
    }
}
