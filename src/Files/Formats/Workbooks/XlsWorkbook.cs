using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Sequential.Files;

/// <summary>An Excel workbook of the old binary kind (.xls).</summary>
internal sealed class XlsWorkbook : IDisposable
{
    private const uint MostRows = 65_536;

    private readonly Stream _stream;
    private readonly IExcelDataReader _reader;
    private readonly Dictionary<string, CellKind> _dateKinds = [];

    public XlsWorkbook(Stream stream)
    {
        _stream = stream;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = Workbook.Parse(() =>
        {
            try
            {
                return ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            }
            catch (InvalidPasswordException)
            {
                throw FileRefusedException.Invalid("The workbook has a password. Save it without one.");
            }
        });
    }

    public List<SheetTable> Sheets(CancellationToken cancellation) => Workbook.Parse(() =>
    {
        List<SheetTable> sheets = [];
        do
        {
            sheets.Add(
                new Sheet(this, sheets.Count, cancellation)
                {
                    Name = _reader.Name ?? "",
                    IsVisible = _reader.VisibleState == "visible",
                });
        }
        while (_reader.NextResult());
        return sheets;
    });

    public void Dispose() => _reader.Dispose();

    private XlsRecords GoTo(int sheet)
    {
        var records = XlsRecords.Of(_stream, sheet);
        _reader.Reset();
        for (var passed = 0; passed < sheet; passed++)
        {
            _reader.NextResult();
        }

        // A sheet that claims more than the format can hold would be searched for minutes.
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)_reader.RowCount, MostRows);
        if (records is null)
        {
            records = new();
            records.MergedRanges.AddRange((_reader.MergeCells ?? [])
                .Select(range => CellRange.Of(range.FromRow, range.ToRow, range.FromColumn, range.ToColumn)));
        }

        return records;
    }

    private bool ReadInto(TableRow row)
    {
        if (!_reader.Read())
        {
            return false;
        }

        row.Start(row.Line + 1);
        for (var column = 0; column < _reader.FieldCount; column++)
        {
            var (kind, text) = (_reader.GetValue(column), _reader.GetCellError(column)) switch
            {
                (_, { } error) => (CellKind.Error, $"The cell holds the error {error}."),
                (null, _) => (CellKind.Absent, ""),
                (string value, _) => (CellKind.Text, value),
                (bool flag, _) => (CellKind.Text, flag ? "TRUE" : "FALSE"),
                (DateTime { Year: >= 1900 } date, _) => (DateKind(column), date.ToString("s", CultureInfo.InvariantCulture)),
                (DateTime or TimeSpan, _) => (CellKind.Error, "The cell is formatted as a date or a time, but holds no date."),
                (var number, _) => (CellKind.Number, Convert.ToString(number, CultureInfo.InvariantCulture) ?? ""),
            };
            row.Set(column, kind, text);
        }

        return true;
    }

    private CellKind DateKind(int column)
    {
        var format = _reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? "";
        if (!_dateKinds.TryGetValue(format, out var kind))
        {
            var shown = DateStyles.Shown(format);
            kind = shown == CellKind.Number ? CellKind.Date : shown;
            _dateKinds[format] = kind;
        }

        return kind;
    }

    private sealed class Sheet(XlsWorkbook book, int index, CancellationToken cancellation) : SheetTable
    {
        public override IEnumerable<TableRow> Rows()
        {
            var records = Workbook.Parse(() => book.GoTo(index));
            MergedRanges = records.MergedRanges;
            Formulas = records.Formulas;
            var row = new TableRow();
            var next = () => book.ReadInto(row);
            while (Workbook.Parse(next))
            {
                cancellation.ThrowIfCancellationRequested();
                if (!row.IsBlank)
                {
                    yield return row;
                }
            }
        }
    }
}
