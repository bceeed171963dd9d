using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Sequential.Files;

/// <summary>Unpacks the one table of a gzip or zip file into a temporary one. No size that it claims is believed.</summary>
/// <remarks>
/// .NET stops without complaint where either is cut short, which would lose rows. So the checksums are compared here.
/// </remarks>
internal static class Archives
{
    public static bool IsWorkbook(Stream stream) => FileRefusedException.IfDamaged("a zip archive or a workbook", () =>
    {
        using var zip = ZipCheck.Open(stream);
        return zip.GetEntry("[Content_Types].xml") is not null || zip.GetEntry("mimetype") is not null;
    });

    public static Stream Gunzip(Stream stream, CancellationToken cancellation) => FileRefusedException.IfDamaged("gzip", () =>
    {
        // The trailer covers the last member, of which joined files have several.
        var trailer = new byte[8];
        stream.Position = stream.Length - trailer.Length;
        stream.ReadExactly(trailer);
        stream.Position = 0;
        using var gzip = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true);
        return Inflate(
            gzip, BinaryPrimitives.ReadUInt32LittleEndian(trailer), BinaryPrimitives.ReadUInt32LittleEndian(trailer.AsSpan(4)),
            cancellation);
    });

    /// <returns>The only file, or the one that <paramref name="name"/> chose.</returns>
    public static (Stream File, bool Named) Unzip(Stream stream, string? name, CancellationToken cancellation) =>
        FileRefusedException.IfDamaged("a zip archive", () =>
        {
            using var zip = ZipCheck.Open(stream);

            // macOS adds hidden files of its own.
            var files = zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).ToList();
            var named = files.FindAll(entry => name?.Trim() is { } wanted && (entry.FullName == wanted || entry.Name == wanted));
            if ((named.Count > 0 ? named : files) is not [var only])
            {
                throw FileRefusedException.Invalid(files.Count == 0
                    ? "The zip archive is empty."
                    : $"The zip archive holds several files: {Listing.Of(files.Select(entry => entry.FullName))}. "
                        + "Choose one with --sheet.");
            }

            using var content = only.IsEncrypted
                ? throw FileRefusedException.Invalid("The zip archive has a password. Unpack it first.")
                : only.Open();
            return (Inflate(content, only.Crc32, only.Length, cancellation), named.Count > 0);
        });

    private static Stream Inflate(Stream content, uint checksum, long lastBytes, CancellationToken cancellation)
    {
        var copy = SpooledFile.CopyAsync(content, cancellation).GetAwaiter().GetResult().Value
            ?? throw FileRefusedException.TooLarge($"The file unpacks to more than {FileLimits.MaxBytes >> 20} MiB. Split it.");
        var found = new Crc32();
        copy.Position = Math.Max(0, copy.Length - lastBytes);
        found.Append(copy);
        if (lastBytes > copy.Length || found.GetCurrentHashAsUInt32() != checksum)
        {
            copy.Dispose();
            throw new InvalidDataException("The content does not match its checksum.");
        }

        return copy;
    }
}
