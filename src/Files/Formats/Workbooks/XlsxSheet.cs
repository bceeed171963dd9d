using System.Globalization;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;

namespace Sequential.Files;

/// <summary>One sheet of an xlsx workbook. A formula gives the value that was saved with it.</summary>
internal sealed class XlsxSheet(OpenXmlPart part, List<string> strings, DateStyles styles, CancellationToken cancellation)
    : SheetTable
{
    /// <summary>Whether the workbook asks to be calculated when it is opened.</summary>
    public required bool AwaitsCalculation { get; init; }

    public override IEnumerable<TableRow> Rows()
    {
        MergedRanges = [];
        Formulas = new() { AwaitCalculation = AwaitsCalculation };
        using var xml = Workbook.Parse(() => Workbook.Stream(part));
        var row = new TableRow();
        var content = new CellContent();
        var next = () => NextRow(xml, row, content);
        while (Workbook.Parse(next))
        {
            if (!row.IsBlank)
            {
                yield return row;
            }
        }
    }

    private static int? Whole(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    private bool NextRow(XmlReader xml, TableRow row, CellContent content)
    {
        var column = -1;
        while (xml.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            CellContent.CheckDepth(xml);
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    var line = Whole(xml.GetAttribute("r")) ?? row.Line + 1;
                    ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(line, row.Line);
                    row.Start(line);
                    column = -1;
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } reference ? CellRange.ColumnOf(reference) : column + 1;
                    ReadCell(xml, row, column, content);
                    break;
                case (XmlNodeType.EndElement, "row"):
                    return true;
                case (XmlNodeType.Element, "mergeCell") when MergedRanges.Count < FileLimits.MaxRows:
                    MergedRanges.Add(CellRange.Parse(xml.GetAttribute("ref")!));
                    break;
            }
        }

        return false;
    }

    private void ReadCell(XmlReader xml, TableRow row, int column, CellContent content)
    {
        var type = xml.GetAttribute("t");
        var kind = styles.Kind(Whole(xml.GetAttribute("s")) ?? 0);
        content.Read(xml, row.Line);
        var value = content.Value;
        if (content.HasFormula && !value.IsEmpty)
        {
            Formulas.Add(row.Line, column, isZero: value is "0");
        }

        switch (type)
        {
            case not "str" when value.IsEmpty && content.HasFormula:
                row.Set(column, CellKind.Error, "The formula has no saved value. Open the file in a spreadsheet and save it.");
                break;
            case var _ when value.IsEmpty:
                break;
            case "s":
                row.Set(column, CellKind.Text, strings[int.Parse(value, CultureInfo.InvariantCulture)]);
                break;
            case "str" or "inlineStr":
                row.Set(column, CellKind.Text, value.Contains('_') ? content.Unescaped() : value);
                break;
            case "b":
                row.Set(column, CellKind.Text, value is "0" ? "FALSE" : "TRUE");
                break;
            case "e":
                row.Set(column, CellKind.Error, $"The cell holds the error {Text.Quote(value.ToString())}.");
                break;
            case "d":
                row.Set(column, kind == CellKind.Number ? CellKind.Date : kind, value);
                break;
            default:
                SetNumber(row, column, kind, double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture));
                break;
        }
    }

    private void SetNumber(TableRow row, int column, CellKind kind, double number)
    {
        Span<char> text = stackalloc char[32];

        // The shortest form gives back the 0.1 that was typed, which Excel stores as 0.10000000000000001.
        if (kind == CellKind.Number && number.TryFormat(text, out var length, "R", CultureInfo.InvariantCulture))
        {
            row.Set(column, kind, text[..length]);
        }
        else if (styles.Date(number) is { } date && date.TryFormat(text, out length, "s", CultureInfo.InvariantCulture))
        {
            row.Set(column, kind, text[..length]);
        }
        else
        {
            row.Set(column, CellKind.Error, "The cell is formatted as a date or a time, but holds no date.");
        }
    }
}
