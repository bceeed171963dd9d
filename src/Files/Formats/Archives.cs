using System.IO.Compression;
using System.IO.Hashing;

namespace Sequential.Files;

/// <summary>Unpacks the one table of a gzip or zip file into a temporary one. No size that it claims is believed.</summary>
/// <remarks>
/// .NET stops without complaint where either is cut short, which would lose rows. So that is checked here.
/// </remarks>
internal static class Archives
{
    /// <summary>It repeats itself, so that its packed bytes are not its own, which a cut member could pass through.</summary>
    private static ReadOnlySpan<byte> EndMark => "\0the end\0the end\0the end\0the end\0the end\0the end"u8;

    public static bool IsWorkbook(Stream stream) => FileRefusedException.IfDamaged("a zip archive or a workbook", () =>
    {
        using var zip = ZipCheck.Open(stream);
        return zip.GetEntry("[Content_Types].xml") is not null || zip.GetEntry("mimetype") is not null;
    });

    /// <remarks>
    /// A gzip file may have several members, each with its own checksum, and .NET goes on to the next only after one that is
    /// whole. So a known member is put after the file's own. If it comes out, nothing before it was cut short.
    /// </remarks>
    public static Stream Gunzip(Stream stream, CancellationToken cancellation) => FileRefusedException.IfDamaged("gzip", () =>
    {
        using var extended = SpooledFile.Create();
        stream.Position = 0;
        stream.CopyTo(extended);
        using (var member = new GZipStream(extended, CompressionLevel.Optimal, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        extended.Position = 0;
        using var gzip = new GZipStream(extended, CompressionMode.Decompress);
        var content = Inflate(gzip, EndsWithMark, cancellation);
        content.SetLength(content.Length - EndMark.Length);
        return content;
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
            return (Inflate(content, copy => HasChecksum(copy, only), cancellation), named.Count > 0);
        });

    private static Stream Inflate(Stream content, Predicate<Stream> isWhole, CancellationToken cancellation)
    {
        var copy = SpooledFile.CopyAsync(content, cancellation).GetAwaiter().GetResult().Value
            ?? throw FileRefusedException.TooLarge($"The file unpacks to more than {FileLimits.MaxBytes >> 20} MiB. Split it.");
        if (!isWhole(copy))
        {
            copy.Dispose();
            throw new InvalidDataException("The content is not whole.");
        }

        return copy;
    }

    private static bool EndsWithMark(Stream content)
    {
        var end = new byte[Math.Min(EndMark.Length, content.Length)];
        content.Position = content.Length - end.Length;
        content.ReadExactly(end);
        return end.AsSpan().SequenceEqual(EndMark);
    }

    private static bool HasChecksum(Stream content, ZipArchiveEntry entry)
    {
        var checksum = new Crc32();
        checksum.Append(content);
        return content.Length == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32;
    }
}
