using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Sequential.Counting;

/// <summary>Unpacks a gzip file of any size. DuckDB and .NET both stop without complaint where one is cut short.</summary>
internal static class Gzip
{
    private const int TrailerBytes = 8;

    /// <returns>The path of the copy.</returns>
    public static string Unpack(string path, string copyPath, string name, CancellationToken cancellation)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new FileStream(copyPath, FileMode.CreateNew, FileAccess.ReadWrite);
        try
        {
            using var content = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
            content.CopyToAsync(copy, 1 << 20, cancellation).GetAwaiter().GetResult();
            return EndsAsPromised(file, copy) ? copyPath : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new CountRefusedException(name, "The gzip file is damaged or cut short.");
        }
    }

    /// <summary>
    /// The trailer has the checksum and the length, modulo 4 GiB, of the last member. Joined files have several.
    /// </summary>
    private static bool EndsAsPromised(FileStream file, FileStream copy)
    {
        if (file.Length < TrailerBytes)
        {
            return false;
        }

        Span<byte> trailer = stackalloc byte[TrailerBytes];
        file.Position = file.Length - TrailerBytes;
        file.ReadExactly(trailer);
        long length = BinaryPrimitives.ReadUInt32LittleEndian(trailer[4..]);
        if (length == unchecked((uint)copy.Length))
        {
            return true;
        }

        for (; length <= copy.Length; length += 1L << 32)
        {
            var checksum = new Crc32();
            copy.Position = copy.Length - length;
            checksum.Append(copy);
            if (checksum.GetCurrentHashAsUInt32() == BinaryPrimitives.ReadUInt32LittleEndian(trailer))
            {
                return true;
            }
        }

        return false;
    }
}
