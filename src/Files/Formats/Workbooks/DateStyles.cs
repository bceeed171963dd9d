using System.Globalization;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Sequential.Files;

/// <summary>A workbook stores a date as a count of days. Only the cell's style says that it is one.</summary>
internal sealed class DateStyles
{
    private const int SecondsPerDay = 86_400;

    private readonly CellKind[] _kinds;
    private readonly bool _from1904;

    public DateStyles(WorkbookPart book)
    {
        var styles = book.WorkbookStylesPart?.Stylesheet;
        var custom = (styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            .DistinctBy(format => format.NumberFormatId!.Value)
            .ToDictionary(format => format.NumberFormatId!.Value, format => Shown(format.FormatCode?.Value ?? ""));
        _kinds =
        [
            .. (styles?.CellFormats?.Elements<CellFormat>() ?? [])
                .Select(style => style.NumberFormatId?.Value ?? 0)
                .Select(id => custom.GetValueOrDefault(id, BuiltIn(id))),
        ];
        _from1904 = book.Workbook?.WorkbookProperties?.Date1904?.Value ?? false;
    }

    public CellKind Kind(int style) => style < _kinds.Length ? _kinds[style] : CellKind.Number;

    /// <summary>Null for a time of day alone, and before March 1900, where Excel counts a leap day that never was.</summary>
    public DateTime? Date(double days)
    {
        var epoch = _from1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30);
        var first = _from1904 ? 1 : 61;
        return days >= first && days < (DateTime.MaxValue - epoch).Days
            ? epoch.AddSeconds(Math.Round(days * SecondsPerDay))
            : null;
    }

    // ECMA-376 part 1, 18.8.30. Those from 27 to 58 are East Asian dates and times.
    private static CellKind BuiltIn(uint id) => id switch
    {
        17 => CellKind.Month,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58) => CellKind.Date,
        _ => CellKind.Number,
    };

    // A format hides the day if it shows two days of one month alike.
    public static CellKind Shown(string code)
    {
        var format = new ExcelNumberFormat.NumberFormat(code);
        if (!format.IsDateTimeFormat)
        {
            return CellKind.Number;
        }

        var showsDay = Show(2001, 1, 1) != Show(2001, 1, 2);
        var showsYear = Show(2001, 1, 1) != Show(2002, 1, 1);
        if (showsDay || !showsYear)
        {
            return CellKind.Date;
        }

        return Show(2001, 1, 1) != Show(2001, 2, 1) ? CellKind.Month : CellKind.Year;

        string Show(int year, int month, int day) => format.Format(new DateTime(year, month, day), CultureInfo.InvariantCulture);
    }
}
