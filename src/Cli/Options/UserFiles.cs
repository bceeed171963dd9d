namespace Sequential.Cli;

/// <summary>Opens the files that a user names, and says plainly why when it cannot.</summary>
internal static class UserFiles
{
    /// <summary>Opens a file, a pipe or (for <c>-</c>) standard input, to be read once from start to end.</summary>
    public static Stream Open(string path) => path == "-"
        ? Console.OpenStandardInput()
        : Attempt(path, "read", () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16));

    /// <summary>Opens a table for the file reader, which needs to seek.</summary>
    public static Task<Stream> OpenTableAsync(string path, CancellationToken cancellation) =>
        OpenSeekableAsync(path, FileLimits.MaxBytes, cancellation);

    /// <summary>Opens an export to be read twice. Unlike a table, it may be of any size.</summary>
    public static Task<Stream> OpenExportAsync(string path, CancellationToken cancellation) =>
        OpenSeekableAsync(path, long.MaxValue, cancellation);

    /// <summary>Creates or replaces a file, and the folders above it.</summary>
    public static FileStream Create(string path) => Attempt(path, "written", () =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        return File.Create(path);
    });

    private static async Task<Stream> OpenSeekableAsync(string path, long maxBytes, CancellationToken cancellation)
    {
        var source = Open(path);
        if (source.CanSeek && source.Length <= maxBytes)
        {
            return source;
        }

        await using (source)
        {
            var copy = source.CanSeek ? SpooledFile.TooLarge : await SpooledFile.CopyAsync(source, cancellation, maxBytes);
            return copy.OrFail(path);
        }
    }

    private static FileStream Attempt(string path, string verb, Func<FileStream> open)
    {
        try
        {
            return open();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = fault switch
            {
                _ when Directory.Exists(path) => "it is a folder.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                _ => fault.Message,
            };
            throw Failure.Refused($"'{path}' cannot be {verb}: {reason}");
        }
    }
}
