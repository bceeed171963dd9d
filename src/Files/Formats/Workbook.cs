using System.IO.Packaging;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using Sheet = DocumentFormat.OpenXml.Spreadsheet.Sheet;

namespace Sequential.Files;

/// <summary>An xlsx file. The Open XML SDK finds its parts and styles; the two parts that can be large are streamed.</summary>
internal sealed class Workbook : IDisposable
{
    // For the parts that the SDK loads whole.
    private const int MaxPartLength = 20_000_000;

    // What a string costs besides its characters.
    private const int StringOverhead = 16;

    private readonly Package _package;
    private readonly SpreadsheetDocument _document;

    private Workbook(Package package, SpreadsheetDocument document) => (_package, _document) = (package, document);

    public static Workbook Open(Stream stream, CancellationToken cancellation) => Parse(() =>
    {
        ZipCheck.Run(stream, cancellation);
        stream.Position = 0;
        var package = new CellsOnlyPackage(stream);
        return new Workbook(package, SpreadsheetDocument.Open(package, new() { MaxCharactersInPart = MaxPartLength }));
    });

    /// <summary>Runs a step of parsing. On damaged input the zip, package and XML readers throw many types.</summary>
    public static T Parse<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception damage) when (damage is EndOfStreamException
            or not (FileRefusedException or OperationCanceledException or IOException or OutOfMemoryException))
        {
            throw FileRefusedException.Invalid($"The file is damaged, cut short, or not a workbook. {FileFormat.Remedy}");
        }
    }

    public static XmlReader Stream(OpenXmlPart part) => XmlReader.Create(
        part.GetStream(FileMode.Open, FileAccess.Read),
        new() { CloseInput = true, IgnoreComments = true, IgnoreProcessingInstructions = true, CheckCharacters = false });

    /// <summary>The sheet of this name, or without a name, all that are visible.</summary>
    public List<SheetTable> Sheets(string? name, CancellationToken cancellation) => Parse(() =>
    {
        var book = _document.WorkbookPart!;
        var sheets = book.Workbook!.Sheets!.Elements<Sheet>()
            .Where(sheet => book.GetPartById(sheet.Id!) is WorksheetPart).ToList();
        var wanted = sheets.FindAll(sheet => name is null
            ? sheet.State?.InnerText is null or "visible"
            : name.Trim().Equals(sheet.Name!.Value!.Trim(), StringComparison.OrdinalIgnoreCase));
        if (wanted.Count == 0)
        {
            throw FileRefusedException.Invalid(
                $"The workbook has no {(name is null ? "visible sheet" : $"sheet named {Text.Quote(name)}")}. "
                + $"Give --sheet one of: {Listing.Of(sheets.Select(sheet => sheet.Name!.Value!))}.");
        }

        var (strings, styles) = (SharedStrings(book.SharedStringTablePart, cancellation), new DateStyles(book));
        return wanted.ConvertAll(
            sheet => new SheetTable(sheet.Name!.Value!, book.GetPartById(sheet.Id!), strings, styles, cancellation));
    });

    public void Dispose()
    {
        _document.Dispose();
        _package.Close();
    }

    private static List<string> SharedStrings(OpenXmlPart? part, CancellationToken cancellation)
    {
        if (part is null)
        {
            return [];
        }

        List<string> strings = [];
        using var xml = Stream(part);
        var content = new CellContent();
        for (var size = 0L; xml.Read();)
        {
            cancellation.ThrowIfCancellationRequested();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                content.Read(xml, null);
                strings.Add(content.Unescaped());
                if ((size += strings[^1].Length + StringOverhead) > FileLimits.MaxSharedText)
                {
                    throw FileRefusedException.TooLarge(
                        $"The workbook has more than {FileLimits.MaxSharedText:N0} characters of text.");
                }
            }
        }

        return strings;
    }
}
