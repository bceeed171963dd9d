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

    private Workbook(Package package, SpreadsheetDocument document)
    {
        _package = package;
        _document = document;
    }

    public static Workbook Open(Stream stream, CancellationToken cancellation) => Parse(() =>
    {
        ZipCheck.Run(stream, cancellation);
        stream.Position = 0;
        var package = new CellsOnlyPackage(stream);
        return new Workbook(package, SpreadsheetDocument.Open(package, new() { MaxCharactersInPart = MaxPartLength }));
    });

    public static T Parse<T>(Func<T> step) => FileRefusedException.IfDamaged("a workbook", step);

    public static XmlReader Stream(OpenXmlPart part) => XmlReader.Create(
        part.GetStream(FileMode.Open, FileAccess.Read),
        new() { CloseInput = true, IgnoreComments = true, IgnoreProcessingInstructions = true, CheckCharacters = false });

    public List<SheetTable> Sheets(CancellationToken cancellation) => Parse<List<SheetTable>>(() =>
    {
        var book = _document.WorkbookPart!;
        var strings = SharedStrings(book.SharedStringTablePart, cancellation);
        var styles = new DateStyles(book);
        var awaitsCalculation = book.Workbook!.CalculationProperties?.FullCalculationOnLoad?.Value ?? false;
        return
        [
            .. from sheet in book.Workbook.Sheets!.Elements<Sheet>()
               let part = book.GetPartById(sheet.Id!)
               where part is WorksheetPart
               select new XlsxSheet(part, strings, styles, cancellation)
               {
                   Name = sheet.Name!.Value!,
                   IsVisible = sheet.State?.InnerText is null or "visible",
                   AwaitsCalculation = awaitsCalculation,
               },
        ];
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
        var size = 0L;
        while (xml.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                content.Read(xml, null);
                strings.Add(content.Unescaped());
                size += strings[^1].Length + StringOverhead;
                if (size > FileLimits.MaxSharedText)
                {
                    throw FileRefusedException.TooLarge(
                        $"The workbook has more than {FileLimits.MaxSharedText:N0} characters of text.");
                }
            }
        }

        return strings;
    }
}
