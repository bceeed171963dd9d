namespace Sequential.Cli;

/// <summary>A file that takes its name only once it is complete and on disk, so that a failure spoils no older one.</summary>
internal sealed class WholeFile : IDisposable
{
    private readonly string _path;
    private readonly Stream _stream;
    private readonly (string Partial, string Final)? _names;

    /// <param name="path">A file, or <c>-</c> for standard output.</param>
    public WholeFile(string path)
    {
        _path = path;
        if (path == "-")
        {
            _stream = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw Failure.Refused($"'{path}' cannot be written: name a file.");
        }

        // Pipes and devices have no length. They have nothing to lose, and must not be replaced by a file.
        var given = new FileInfo(path);
        var target = given.LinkTarget is null ? given : new(given.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? path);
        var isWrittenInPlace = given.Exists && target is not { Exists: true, Length: > 0 };
        if (!isWrittenInPlace)
        {
            _names = ($"{target.FullName}.{Path.GetRandomFileName()[..8]}.partial", target.FullName);
        }

        _stream = UserFiles.Create(_names?.Partial ?? path);
        if (_names is var (partial, _) && target.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(partial, target.UnixFileMode);
        }
    }

    public void WriteLine(ReadOnlySpan<byte> line)
    {
        Write(line);
        Write("\n"u8);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _stream.Write(bytes);
        }
        catch (IOException fault)
        {
            throw CannotWrite(fault);
        }
    }

    public void Finish()
    {
        try
        {
            _stream.Flush();
            if (_names is var (partial, final))
            {
                ((FileStream)_stream).Flush(flushToDisk: true);
                _stream.Dispose();
                File.Move(partial, final, overwrite: true);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(fault);
        }
    }

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        catch (IOException)
        {
            // Only after a failure is anything left to flush, and that failure is the one to report.
        }

        if (_names is var (partial, _))
        {
            File.Delete(partial);
        }
    }

    private Failure CannotWrite(Exception fault) => Failure.Refused($"'{_path}' cannot be written: {fault.Message}");
}
