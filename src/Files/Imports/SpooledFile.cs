namespace Sequential.Files;

/// <summary>Makes a pipe or a request body seekable, as the reader needs, without holding it in memory.</summary>
public static class SpooledFile
{
    public static Refusal TooLarge { get; } =
        Refusal.TooLarge("", $"A file can be at most {FileLimits.MaxBytes / (1024 * 1024)} MiB. Split it by study or by period.");

    /// <returns>A private temporary file that is deleted when it is closed.</returns>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);

        // Deleted while open, so that health data is not left behind even by a process that is killed.
        File.Delete(path);
        return file;
    }

    public static async Task<Outcome<Stream>> CopyAsync(
        Stream source, CancellationToken cancellation, long maxBytes = FileLimits.MaxBytes)
    {
        var copy = Create();
        try
        {
            var buffer = new byte[1 << 16];
            for (int length; (length = await source.ReadAsync(buffer, cancellation)) > 0;)
            {
                if (copy.Position + length > maxBytes)
                {
                    await copy.DisposeAsync();
                    return TooLarge;
                }

                await copy.WriteAsync(buffer.AsMemory(0, length), cancellation);
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }
}
