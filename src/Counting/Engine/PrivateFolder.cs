namespace Sequential.Counting;

/// <summary>The folder that stays at the site. One run holds it at a time, and keeps its working files inside it.</summary>
internal sealed class PrivateFolder : IDisposable
{
    public const string CasesFile = "cases.csv";
    public const string UnmatchedReviewsFile = "unmatched-reviews.csv";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly FileStream _lock;

    public PrivateFolder(string path)
    {
        Location = Path.GetFullPath(path);
        Scratch = Path.Combine(Location, ".counting");
        CreateForOwner(Location);
        _lock = Lock(Path.Combine(Location, ".counting.lock"));

        // Only a run that was killed leaves its working files.
        DeleteScratch();
        CreateForOwner(Scratch);
    }

    public string Location { get; }

    /// <summary>For files that hold patients' rows while the run lasts.</summary>
    public string Scratch { get; }

    /// <summary>The lists of an earlier run, in which the analyst may since have written findings.</summary>
    public IReadOnlyList<string> EarlierLists =>
        [.. ((string[])[CasesFile, UnmatchedReviewsFile]).Select(name => Path.Combine(Location, name)).Where(File.Exists)];

    public void Dispose()
    {
        using (_lock)
        {
            DeleteScratch();
        }
    }

    private static void CreateForOwner(string path) =>
        _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, OwnerOnly);

    private static FileStream Lock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new CountRefusedException("--private", "Another count is using this folder. Wait for it to end.");
        }
    }

    private void DeleteScratch()
    {
        if (Directory.Exists(Scratch))
        {
            Directory.Delete(Scratch, recursive: true);
        }
    }
}
