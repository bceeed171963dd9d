using System.IO.Compression;
using System.IO.Hashing;

namespace Sequential.Files;

/// <summary>Inflates a workbook once, keeping nothing, before a parser sees it. No size that it claims is believed.</summary>
internal static class ZipCheck
{
    public static void Run(Stream stream, CancellationToken cancellation)
    {
        // Larger than any cell in UTF-8, so XML that fills it without opening a tag is past the limit.
        var buffer = new byte[4 * FileLimits.MaxCellLength];
        using var zip = Open(stream);
        if (zip.GetEntry("[Content_Types].xml") is null || zip.GetEntry("xl/workbook.bin") is not null)
        {
            throw FileRefusedException.Invalid(zip.GetEntry("mimetype") is null
                ? $"The file is not an xlsx workbook. {FileFormat.Remedy}"
                : $"The file is an OpenDocument file (.ods). {FileFormat.Remedy}");
        }

        var total = 0L;
        foreach (var entry in zip.Entries)
        {
            using var part = entry.Open();
            var isXml = entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);
            var checksum = new Crc32();
            while (part.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and var length)
            {
                cancellation.ThrowIfCancellationRequested();
                checksum.Append(buffer.AsSpan(0, length));
                total += length;
                if (total > FileLimits.MaxUnzippedBytes)
                {
                    throw FileRefusedException.TooLarge(
                        $"The workbook unzips to more than {FileLimits.MaxUnzippedBytes >> 20:N0} MiB.");
                }

                if (length == buffer.Length && isXml && !buffer.Contains((byte)'<'))
                {
                    throw FileRefusedException.CellTooLong(null);
                }
            }

            // ZipArchive checks no sum, and stops without complaint at a size that is understated.
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException("A part does not match its checksum.");
            }
        }
    }

    // ZipArchive loads the whole directory before it can be asked how long that is.
    public static ZipArchive Open(Stream stream)
    {
        var buffer = new byte[1 << 16];
        stream.Position = 0;
        var entries = 0;
        while (stream.Read(buffer) is > 0 and var length)
        {
            entries += buffer.AsSpan(0, length).Count("PK\u0001\u0002"u8);
            if (entries > FileLimits.MaxZipEntries)
            {
                throw FileRefusedException.TooLarge($"The file has more than {FileLimits.MaxZipEntries:N0} parts.");
            }
        }

        return new(stream, ZipArchiveMode.Read, leaveOpen: true);
    }
}
