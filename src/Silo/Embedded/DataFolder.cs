using System.Diagnostics;
using System.Globalization;
using System.Text;
using Npgsql;

namespace Sequential.Silo.Embedded;

/// <summary>The subfolder <c>postgres</c> of a data folder, locked for one server while that server lives.</summary>
internal sealed class DataFolder : IDisposable
{
    private const string LockName = "sequential.lock";
    private const string ClusterName = "cluster";
    private const string DraftPrefix = "unfinished-";
    private const string SuccessorName = "successor";

    // PostgreSQL cuts paths off at 1,024 bytes, its own file names included.
    private const int MaxPathBytes = 850;

    // A server that has just been killed keeps its lock for a moment.
    private static readonly TimeSpan LockPatience = TimeSpan.FromMilliseconds(750);

    private readonly string _root;
    private readonly FileStream _heldLock;

    private DataFolder(string root, FileStream heldLock)
    {
        _root = root;
        _heldLock = heldLock;
    }

    /// <summary>PostgreSQL's own data directory. If it exists, it is complete.</summary>
    public string Cluster => Path.Combine(_root, ClusterName);

    public string LogFile => Path.Combine(_root, "postgres.log");

    public BoundedLog Log => field ??= new(LogFile);

    private string Successor => Path.Combine(_root, SuccessorName);

    /// <summary>Locks the folder for some work, and explains its failure. After a success the lock is still held.</summary>
    /// <exception cref="StartupException">The user has something to mend.</exception>
    public static async Task<T> UseAsync<T>(
        string dataDirectory, Func<DataFolder, Task<T>> work, CancellationToken cancellationToken)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new StartupException(
                "The server is supported on Linux and macOS only, and so is its embedded PostgreSQL. On Windows, use the "
                + "calculators and 'analyze', name a server elsewhere with --server, or run Sequential in WSL.");
        }

        DataFolder? folder = null;
        try
        {
            folder = await LockAsync(dataDirectory, cancellationToken);
            folder.SettleSuccessor();
            return await work(folder);
        }
        catch (Exception exception)
        {
            folder?.Dispose();
            if (exception is IOException or UnauthorizedAccessException or NpgsqlException)
            {
                throw new StartupException(
                    $"The data folder '{dataDirectory}' cannot be used: {exception.Message.TrimEnd('.')}. Check that it is a " +
                    "folder, that this user owns it and that its disk has room, or choose another with --data.",
                    exception);
            }

            throw;
        }
    }

    private static async Task<DataFolder> LockAsync(string dataDirectory, CancellationToken cancellationToken)
    {
        var folder = FullPathOf(dataDirectory);
        var root = Path.Combine(folder, "postgres");
        RefuseIfForeign(root);
        OwnerOnly.CreateFolder(root);

        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return new DataFolder(root, File.Open(Path.Combine(root, LockName), FileMode.OpenOrCreate));
            }
            catch (IOException exception) when (IsHeldElsewhere(exception))
            {
                if (waited.Elapsed > LockPatience)
                {
                    throw new StartupException(
                        $"The data folder '{folder}' is already in use by another Sequential server. " +
                        "Stop that server, or choose another folder with --data.",
                        exception);
                }
            }

            await Task.Delay(25, cancellationToken);
        }
    }

    /// <summary>The major version of the PostgreSQL that made the cluster, or null if there is no cluster yet.</summary>
    public int? ReadMajorVersion()
    {
        if (!Directory.Exists(Cluster))
        {
            return null;
        }

        var file = Directory.EnumerateFiles(Cluster, "PG_VERSION").FirstOrDefault();
        if (file is null || !int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var major))
        {
            throw new StartupException(
                $"The database in '{Cluster}' is damaged: its file PG_VERSION is missing or unreadable. " +
                "Restore the folder from a backup, or choose another with --data.");
        }

        return major;
    }

    /// <summary>Makes a missing cluster under another name and then renames it, so that an interruption leaves no half.</summary>
    public async Task EnsureClusterAsync(Func<string, Task> initialize, CancellationToken cancellationToken)
    {
        if (!Directory.Exists(Cluster))
        {
            await BuildAsync(Cluster, initialize, cancellationToken);
        }

        foreach (var abandoned in Directory.GetDirectories(_root, DraftPrefix + "*"))
        {
            OwnerOnly.TryDeleteFolder(abandoned);
        }
    }

    /// <summary>Puts a new cluster in the place of the present one, which is kept under another name.</summary>
    /// <returns>Where the old one is.</returns>
    public async Task<string> ReplaceClusterAsync(Func<string, Task> build, CancellationToken cancellationToken)
    {
        var kept = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => $"{Cluster}-{ReadMajorVersion()}{(number > 1 ? $"-{number}" : "")}")
            .First(path => !Path.Exists(path));
        await BuildAsync(Successor, build, cancellationToken);
        Directory.Move(Cluster, kept);
        SettleSuccessor();
        await FlushAsync(CancellationToken.None);
        return kept;
    }

    public void Dispose() => _heldLock.Dispose();

    private async Task BuildAsync(string cluster, Func<string, Task> build, CancellationToken cancellationToken)
    {
        // A fresh name, because a killed server's initdb may still be writing to the last one.
        var draft = Path.Combine(_root, DraftPrefix + Path.GetRandomFileName());
        await build(draft);
        Directory.Move(draft, cluster);
        await FlushAsync(cancellationToken);
    }

    // .NET cannot flush a folder, and the new names must be on disk before any report is.
    private Task<string?> FlushAsync(CancellationToken cancellationToken) =>
        ShortCommand.OutputAsync(["sync", _root, Path.GetDirectoryName(_root)!], cancellationToken);

    /// <summary>
    /// A replacement that was cut off is finished if the old cluster has moved aside, and is otherwise given up.
    /// </summary>
    private void SettleSuccessor()
    {
        if (Directory.Exists(Successor))
        {
            Directory.Move(
                Successor, Directory.Exists(Cluster) ? Path.Combine(_root, DraftPrefix + Path.GetRandomFileName()) : Cluster);
        }
    }

    private static string FullPathOf(string dataDirectory)
    {
        if (string.IsNullOrWhiteSpace(dataDirectory))
        {
            throw new StartupException("The data folder's path is empty. Name a folder with --data.");
        }

        var path = dataDirectory.Any(char.IsControl) ? dataDirectory : Path.GetFullPath(dataDirectory);
        if (path.Any(char.IsControl) || Encoding.UTF8.GetByteCount(path) > MaxPathBytes)
        {
            throw new StartupException(
                $"The data folder's full path must be at most {MaxPathBytes} bytes long, without line breaks or other " +
                "control characters. Choose another folder with --data.");
        }

        return path;
    }

    private static void RefuseIfForeign(string root)
    {
        var names = Directory.Exists(root) ? Directory.GetFileSystemEntries(root).Select(Path.GetFileName).ToArray() : [];
        if (names.Length > 0 && !names.Contains(LockName) && !names.Contains(ClusterName))
        {
            throw new StartupException(
                $"The folder '{root}' holds files that Sequential did not make. " +
                "Move them, or choose another folder with --data.");
        }
    }

    // On Unix the HResult is the errno, and a held lock gives EWOULDBLOCK.
    private static bool IsHeldElsewhere(IOException exception) => exception.HResult == (OperatingSystem.IsLinux() ? 11 : 35);
}
