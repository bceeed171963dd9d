using System.Runtime.CompilerServices;

namespace Sequential.Surveillance;

/// <summary>A line of a file that is not blank. Its bytes last only until the next line is read.</summary>
public readonly record struct Line(long Number, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>The size of PostgreSQL's largest JSON value, and so of the largest event.</summary>
    public const int MaxBytes = 256 * 1024 * 1024;

    /// <summary>Reading ends with such a line, since it may never end.</summary>
    public bool IsTooLong => Bytes.Length >= MaxBytes;

    /// <summary>Reads the lines without their endings (LF or CRLF) and without a byte order mark.</summary>
    public static async IAsyncEnumerable<Line> ReadAllAsync(Stream file, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var buffer = new byte[1 << 16];
        var (start, searched, end, number) = (0, 0, 0, 0L);
        for (var more = true; more;)
        {
            if (start > 0)
            {
                buffer.AsSpan(start..end).CopyTo(buffer);
                (start, searched, end) = (0, searched - start, end - start);
            }
            else if (end == MaxBytes)
            {
                yield return new(number + 1, buffer);
                yield break;
            }
            else if (end == buffer.Length)
            {
                // Pages that are never written take no memory, so a few large steps cost less than many small ones.
                var larger = new byte[Math.Min(MaxBytes, 8 * end)];
                buffer.CopyTo(larger, 0);
                buffer = larger;
            }

            var read = await file.ReadAsync(buffer.AsMemory(end, Math.Min(buffer.Length - end, 1 << 16)), cancellation);
            if (read == 0)
            {
                (more, buffer[end], read) = (false, (byte)'\n', 1);
            }

            for (end += read; buffer.AsSpan(searched..end).IndexOf((byte)'\n') is >= 0 and var found; start = searched)
            {
                searched += found + 1;
                var bytes = buffer.AsMemory(start..searched);
                bytes = (++number == 1 && bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes).TrimEnd(" \t\r\n"u8);
                if (!bytes.IsEmpty)
                {
                    yield return new(number, bytes);
                }
            }

            searched = end;
        }
    }
}
