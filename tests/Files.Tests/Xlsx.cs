using System.IO.Compression;
using System.Security;
using System.Text;

namespace Sequential.Files.Tests;

/// <summary>Writes a workbook's XML directly, so that a test controls what is stored.</summary>
internal sealed class Xlsx
{
    public const int DateStyle = 1;
    public const int MonthStyle = 2;
    public const int CustomMonthStyle = 3;
    public const int CustomDateStyle = 4;
    public const int UnitStyle = 5;
    public const int YearStyle = 6;

    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    private readonly List<(string Name, string State, string Xml)> _sheets = [];

    public static string Header => Row("study", "period", "observed", "expected");

    public bool From1904 { get; init; }

    public string SharedStrings { get; init; } = "";

    /// <summary>A row of text, numbers, and cells that are given as XML.</summary>
    public static string Row(params object[] cells) => "<row>" + string.Concat(cells.Select(cell => cell switch
    {
        string xml when xml.StartsWith("<c", StringComparison.Ordinal) => xml,
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => FormattableString.Invariant($"<c><v>{cell}</v></c>"),
    })) + "</row>";

    public static string Styled(double value, int style) => FormattableString.Invariant($"<c s='{style}'><v>{value}</v></c>");

    public static byte[] Of(string rows) => new Xlsx().Sheet("Sheet1", rows).Bytes();

    public static byte[] Zip(IEnumerable<KeyValuePair<string, string>> parts, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in parts)
            {
                using var part = zip.CreateEntry(name, level).Open();
                part.Write(Encoding.UTF8.GetBytes(content));
            }
        }

        return bytes.ToArray();
    }

    public Xlsx Sheet(string name, string rows, string after = "", string state = "visible")
    {
        _sheets.Add((name, state, $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData>{after}</worksheet>"));
        return this;
    }

    public byte[] Bytes() => Zip(Parts());

    public Dictionary<string, string> Parts()
    {
        var numbers = Enumerable.Range(0, _sheets.Count).ToArray();
        var parts = numbers.ToDictionary(number => $"xl/worksheets/sheet{number}.xml", number => _sheets[number].Xml);
        parts["[Content_Types].xml"] = $"""
            <Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>
            <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
            <Default Extension='xml' ContentType='{Types}.worksheet+xml'/>
            <Override PartName='/xl/workbook.xml' ContentType='{Types}.sheet.main+xml'/>
            <Override PartName='/xl/styles.xml' ContentType='{Types}.styles+xml'/>
            <Override PartName='/xl/sharedStrings.xml' ContentType='{Types}.sharedStrings+xml'/></Types>
            """;
        parts["_rels/.rels"] = Relationships(("officeDocument", "xl/workbook.xml"));
        parts["xl/_rels/workbook.xml.rels"] = Relationships(
        [
            .. numbers.Select(number => ("worksheet", $"worksheets/sheet{number}.xml")),
            ("styles", "styles.xml"),
            ("sharedStrings", "sharedStrings.xml"),
        ]);
        parts["xl/workbook.xml"] = $"<workbook xmlns='{Main}' xmlns:r='{Links}'>"
            + $"<workbookPr date1904='{(From1904 ? 1 : 0)}'/><sheets>"
            + string.Concat(_sheets.Select((sheet, number) =>
                $"<sheet name='{sheet.Name}' sheetId='{number + 1}' state='{sheet.State}' r:id='r{number}'/>"))
            + "</sheets></workbook>";
        parts["xl/sharedStrings.xml"] = $"<sst xmlns='{Main}'>{SharedStrings}</sst>";
        parts["xl/styles.xml"] = $"""
            <styleSheet xmlns='{Main}'><numFmts>
            <numFmt numFmtId='164' formatCode='[$-409]mmmm\ yyyy;@'/><numFmt numFmtId='165' formatCode='dd/mm/yyyy hh:mm'/>
            <numFmt numFmtId='166' formatCode='0.0 "days"'/><numFmt numFmtId='167' formatCode='yyyy'/></numFmts>
            <cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='17'/><xf numFmtId='164'/><xf numFmtId='165'/>
            <xf numFmtId='166'/><xf numFmtId='167'/></cellXfs></styleSheet>
            """;
        return parts;
    }

    public static string Relationships(params (string Type, string Target)[] links) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(links.Select((link, id) =>
            $"<Relationship Id='r{id}' Type='{Links}/{link.Type}' Target='{link.Target}'/>"))
        + "</Relationships>";
}
