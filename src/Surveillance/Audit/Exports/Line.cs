using System.Runtime.CompilerServices;

namespace Sequential.Surveillance;

/// <summary>A line of a file that is not blank. Its bytes last only until the next line is read.</summary>
public readonly record struct Line(long Number, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>The size of PostgreSQL's largest JSON value, and so of the largest event.</summary>
    public const int MaxBytes = 256 * 1024 * 1024;

    private const int ChunkBytes = 64 * 1024;

    /// <summary>Reading ends with such a line, since it may never end.</summary>
    public bool IsTooLong => Bytes.Length >= MaxBytes;

    /// <summary>Reads the lines without their endings (LF or CRLF) and without a byte order mark.</summary>
    public static async IAsyncEnumerable<Line> ReadAllAsync(Stream file, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var buffer = new byte[ChunkBytes];
        var number = 0L;

        // The line in hand begins at start, has no line feed before searched, and is read up to end.
        var start = 0;
        var searched = 0;
        var end = 0;
        var hasMore = true;
        while (hasMore)
        {
            if (start > 0)
            {
                buffer.AsSpan(start..end).CopyTo(buffer);
                searched -= start;
                end -= start;
                start = 0;
            }
            else if (end == MaxBytes)
            {
                yield return new(number + 1, buffer);
                yield break;
            }
            else if (end == buffer.Length)
            {
                buffer = Larger(buffer);
            }

            var read = await file.ReadAsync(buffer.AsMemory(end, Math.Min(buffer.Length - end, ChunkBytes)), cancellation);
            end += read;
            hasMore = read > 0;
            if (!hasMore)
            {
                buffer[end++] = (byte)'\n';
            }

            while (buffer.AsSpan(searched..end).IndexOf((byte)'\n') is >= 0 and var found)
            {
                searched += found + 1;
                number++;
                var bytes = Trimmed(buffer.AsMemory(start..searched), isFirst: number == 1);
                start = searched;
                if (!bytes.IsEmpty)
                {
                    yield return new(number, bytes);
                }
            }

            searched = end;
        }
    }

    /// <summary>Pages that are never written take no memory, so a few large steps cost less than many small ones.</summary>
    private static byte[] Larger(byte[] buffer)
    {
        var larger = new byte[Math.Min(MaxBytes, 8 * buffer.Length)];
        buffer.CopyTo(larger, 0);
        return larger;
    }

    private static Memory<byte> Trimmed(Memory<byte> line, bool isFirst)
    {
        var hasMark = isFirst && line.Span.StartsWith("\uFEFF"u8);
        return (hasMark ? line[3..] : line).TrimEnd(" \t\r\n"u8);
    }
}
