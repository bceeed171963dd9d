using System.Buffers.Binary;
using OpenMcdf;

namespace Sequential.Files;

/// <summary>A sheet's merged ranges and formulas, from the records of an .xls file as [MS-XLS] lays them out.</summary>
/// <remarks>
/// ExcelDataReader does not say which cells are formulas. It also stops at the end of a chart, which comes before the ranges.
/// </remarks>
internal sealed class XlsRecords
{
    private const ushort Formula = 0x0006;
    private const ushort EndOfPart = 0x000A;
    private const ushort FilePassword = 0x002F;
    private const ushort Uncalculated = 0x005E;
    private const ushort SheetEntry = 0x0085;
    private const ushort MergedCells = 0x00E5;
    private const ushort StartOfPart = 0x0809;

    private const byte WorksheetKind = 0;
    private const ushort CalculateOnLoad = 0x0002;

    private bool _flagsZeros;
    private bool _flagsOthers;

    public List<CellRange> MergedRanges { get; } = [];

    public SavedFormulas Formulas { get; } = new();

    /// <summary>Null for a protected workbook, whose records are scrambled even if it opens without a password.</summary>
    /// <param name="file">The workbook.</param>
    /// <param name="sheet">The number of a worksheet, from 0.</param>
    public static XlsRecords? Of(Stream file, int sheet)
    {
        file.Position = 0;
        using var storage = RootStorage.Open(file, StorageModeFlags.LeaveOpen);
        using var stream = storage.OpenStream(storage.ContainsEntry("Workbook") ? "Workbook" : "Book");
        using var book = new BinaryReader(new BufferedStream(stream));
        List<uint> starts = [];
        foreach (var (type, body) in PartAt(book, 0))
        {
            if (type == FilePassword)
            {
                return null;
            }

            if (type == SheetEntry && body[5] == WorksheetKind)
            {
                starts.Add(BinaryPrimitives.ReadUInt32LittleEndian(body));
            }
        }

        var records = new XlsRecords();
        foreach (var (type, body) in PartAt(book, starts[sheet]))
        {
            records.Add(type, body);
        }

        // LibreOffice flags every formula, though it has calculated them.
        records.Formulas.AwaitCalculation |= records._flagsZeros && !records._flagsOthers;
        return records;
    }

    /// <summary>The records of one part, without those of the charts inside it.</summary>
    private static IEnumerable<(ushort Type, byte[] Body)> PartAt(BinaryReader book, long start)
    {
        book.BaseStream.Position = start;
        var depth = 0;
        do
        {
            var type = book.ReadUInt16();
            var body = book.ReadBytes(book.ReadUInt16());
            if (type is StartOfPart or EndOfPart)
            {
                depth += type == StartOfPart ? 1 : -1;
            }
            else if (depth == 1)
            {
                yield return (type, body);
            }
        }
        while (depth > 0);
    }

    private static ushort Word(byte[] body, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(body.AsSpan(offset));

    private void Add(ushort type, byte[] body)
    {
        switch (type)
        {
            case Uncalculated:
                Formulas.AwaitCalculation = true;
                break;
            case Formula:
                AddFormula(body);
                break;
            case MergedCells:
                AddMergedRanges(body);
                break;
        }
    }

    private void AddFormula(byte[] body)
    {
        var isZero = BinaryPrimitives.ReadDoubleLittleEndian(body.AsSpan(6)) == 0;
        var isFlagged = (Word(body, 14) & CalculateOnLoad) != 0;
        Formulas.Add(line: Word(body, 0) + 1, column: Word(body, 2), isZero);
        _flagsZeros |= isFlagged && isZero;
        _flagsOthers |= isFlagged && !isZero;
    }

    private void AddMergedRanges(byte[] body)
    {
        const int RangeBytes = 8;
        for (var index = 0; index < Word(body, 0); index++)
        {
            var at = 2 + (RangeBytes * index);
            MergedRanges.Add(CellRange.Of(Word(body, at), Word(body, at + 2), Word(body, at + 4), Word(body, at + 6)));
        }
    }
}
