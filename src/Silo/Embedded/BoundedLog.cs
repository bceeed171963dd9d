using System.Text;

namespace Sequential.Silo.Embedded;

/// <summary>A log file that moves to <c>NAME.old</c> when it is full, so that the two never exceed twice the bound.</summary>
internal sealed class BoundedLog(string path, int maxBytes = 4 << 20)
{
    private readonly Lock _gate = new();

    public string Path => path;

    public void Append(string line)
    {
        var bytes = Encoding.UTF8.GetBytes(line + '\n');
        lock (_gate)
        {
            try
            {
                if (new FileInfo(path) is { Exists: true } file && file.Length + bytes.Length > maxBytes)
                {
                    file.MoveTo(path + ".old", overwrite: true);
                }

                using var stream = File.Open(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                stream.Write(bytes, 0, Math.Min(bytes.Length, maxBytes));
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // A full disk costs a line of the log. Giving up would leave the writer blocked on its pipe.
            }
        }
    }
}
