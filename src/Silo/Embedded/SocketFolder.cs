using System.Security.Cryptography;

namespace Sequential.Silo.Embedded;

/// <summary>
/// The private folder of PostgreSQL's socket. It lies outside the data folder, whose path may be too long for a socket.
/// </summary>
internal sealed class SocketFolder : IDisposable
{
    // A socket's path holds 103 bytes on macOS and 107 on Linux, and "/.s.PGSQL.5432" takes 14 of them.
    private const int MaxPathLength = 89;

    private SocketFolder(string path) => Path = path;

    public string Path { get; }

    public static SocketFolder Create()
    {
        Exception? failure = null;
        var name = "sequential-" + RandomNumberGenerator.GetHexString(16, lowercase: true);
        string[] parents = ["/tmp", System.IO.Path.GetTempPath()];
        foreach (var path in parents.Select(parent => System.IO.Path.GetFullPath(name, System.IO.Path.GetFullPath(parent))))
        {
            try
            {
                if (IsPlain(path))
                {
                    OwnerOnly.CreateFolder(path);
                    return new SocketFolder(path);
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                failure = exception;
            }
        }

        throw new StartupException(
            "PostgreSQL needs a folder for its socket, and /tmp is not writable. Set TMPDIR to a writable folder whose path " +
            "has at most 60 characters, all of them letters, digits or / . _ -",
            failure);
    }

    public void Dispose() => OwnerOnly.TryDeleteFolder(Path);

    // Both PostgreSQL and Npgsql read the path as a list, in which commas, quotes and colons have meanings.
    private static bool IsPlain(string path) =>
        path.Length <= MaxPathLength && path.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '.' or '_' or '-');
}
