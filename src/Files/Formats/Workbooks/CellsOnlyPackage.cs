using System.IO.Packaging;

namespace Sequential.Files;

/// <summary>A workbook's package, read-only, without the links from its sheets to drawings, comments and web pages.</summary>
/// <remarks>The SDK refuses a workbook with one broken link, and R's openxlsx writes some on every sheet.</remarks>
internal sealed class CellsOnlyPackage : Package
{
    private readonly Package _whole;

    public CellsOnlyPackage(Stream stream)
        : base(FileAccess.Read)
    {
        _whole = Open(stream, FileMode.Open, FileAccess.Read);

        // The base class finds only the parts that it has listed.
        GetParts();
    }

    protected override PackagePart? GetPartCore(Uri partUri) =>
        !partUri.OriginalString.Contains("sheets/_rels/", StringComparison.OrdinalIgnoreCase) && _whole.PartExists(partUri)
            ? new Part(this, _whole.GetPart(partUri))
            : null;

    protected override PackagePart[] GetPartsCore() =>
        [.. _whole.GetParts().Select(part => GetPartCore(part.Uri)).OfType<PackagePart>()];

    protected override PackagePart CreatePartCore(Uri partUri, string contentType, CompressionOption compressionOption) =>
        throw new NotSupportedException();

    protected override void DeletePartCore(Uri partUri) => throw new NotSupportedException();

    protected override void FlushCore()
    {
    }

    protected override void Dispose(bool disposing)
    {
        _whole.Close();
        base.Dispose(disposing);
    }

    private sealed class Part(Package package, PackagePart part) : PackagePart(package, part.Uri, part.ContentType)
    {
        protected override Stream GetStreamCore(FileMode mode, FileAccess access) => part.GetStream(mode, access);
    }
}
