namespace Sequential.Cli;

/// <summary>
/// The files that a user's paths stand for, open for reading. A folder stands for the tables anywhere below it.
/// </summary>
internal sealed class InputFiles : IDisposable
{
    /// <summary>It marks the folder of a site's own lists, which hold patients' records.</summary>
    private const string PrivateFile = "attrition.csv";

    private static readonly string[] TableEndings =
        [".CSV", ".TSV", ".TXT", ".XLSX", ".XLS", ".PARQUET", ".JSON", ".JSONL", ".NDJSON", ".ZIP", ".GZ"];

    private readonly List<InputFile> _all = [];
    private readonly List<InputFile> _found = [];
    private readonly List<InputFile> _counted = [];
    private readonly HashSet<string> _seen;

    private InputFiles(IEnumerable<string> except) => _seen = [.. except.Select(Path.GetFullPath)];

    public IReadOnlyList<InputFile> All => _all;

    /// <summary>The tables that nobody named, and that no manifest vouches for.</summary>
    public IReadOnlyList<InputFile> Found => _found;

    /// <summary>The files of the folders that <c>count</c> wrote.</summary>
    public IReadOnlyList<InputFile> Counted => _counted;

    /// <param name="paths">Files and folders, or - for standard input.</param>
    /// <param name="except">Files and folders that hold no reports although they may lie among them, such as the rates.</param>
    /// <param name="cancellation">Stops the reading of a pipe.</param>
    public static async Task<InputFiles> OpenAsync(
        IEnumerable<string> paths, IEnumerable<string> except, CancellationToken cancellation)
    {
        var files = new InputFiles(except.Where(path => path.Length > 0));
        try
        {
            foreach (var path in paths)
            {
                await files.AddNamedAsync(path, cancellation);
            }

            return files;
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    public void Dispose() => _all.ForEach(file => file.Content.Dispose());

    private static bool IsTable(string path) =>
        TableEndings.Contains(Path.GetExtension(path).ToUpperInvariant()) && Path.GetFileName(path) is not ['~', '$', ..];

    private static List<string> EntriesOf(string folder)
    {
        try
        {
            return [.. Directory.GetFileSystemEntries(folder).Where(path => Path.GetFileName(path)[0] != '.')
                .Order(StringComparer.Ordinal)];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Failure.Refused($"'{folder}' cannot be read: {fault.Message}");
        }
    }

    private async Task AddNamedAsync(string path, CancellationToken cancellation)
    {
        if (!Directory.Exists(path))
        {
            await AddAsync(path, null, cancellation);
            return;
        }

        if (await AddFolderAsync(Path.TrimEndingDirectorySeparator(path), cancellation) == 0)
        {
            throw Failure.Refused($"The folder '{path}' holds no tables of reports.");
        }
    }

    /// <returns>How many tables it has.</returns>
    private async Task<int> AddFolderAsync(string folder, CancellationToken cancellation)
    {
        if (Manifest.IsIn(folder))
        {
            foreach (var path in Manifest.FileNames.Append(Manifest.FileName).Select(name => Path.Combine(folder, name))
                .Where(File.Exists))
            {
                await AddAsync(path, _counted, cancellation);
            }

            return 1;
        }

        if (File.Exists(Path.Combine(folder, PrivateFile)))
        {
            Console.Error.WriteLine($"note: {Text.Printable(folder)}: This folder stays at its site, so it was passed over.");
            return 0;
        }

        var tables = 0;
        foreach (var path in EntriesOf(folder))
        {
            if (!Directory.Exists(path) && IsTable(path))
            {
                await AddAsync(path, _found, cancellation);
                tables++;
            }
            else if (Directory.Exists(path)
                && _seen.Add(Directory.ResolveLinkTarget(path, true)?.FullName ?? Path.GetFullPath(path)))
            {
                tables += await AddFolderAsync(path, cancellation);
            }
        }

        return tables;
    }

    private async Task AddAsync(string path, List<InputFile>? kind, CancellationToken cancellation)
    {
        if (path is "" or "-" || _seen.Add(Path.GetFullPath(path)))
        {
            var file = new InputFile(path == "-" ? "standard input" : path, await UserFiles.OpenTableAsync(path, cancellation));
            _all.Add(file);
            kind?.Add(file);
        }
    }
}
