namespace Sequential.Files;

/// <summary>A file's tables, with whatever had to be unpacked or opened to reach them.</summary>
internal sealed class OpenFile : IDisposable
{
    /// <summary>A browser may gzip a zip. Anything deeper is a mistake or a bomb.</summary>
    private const int MostLayers = 2;

    private readonly Stack<IDisposable> _opened = [];

    /// <summary>A workbook's sheets, the ways to split a text, or the one table of another format.</summary>
    public IReadOnlyList<Table> Tables { get; private set; } = [];

    public static OpenFile Of(Stream stream, ReadOptions options, CancellationToken cancellation)
    {
        var file = new OpenFile();
        try
        {
            file.Tables = file.Open(stream, options.Sheet, options.Encoding, MostLayers, cancellation);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        while (_opened.TryPop(out var last))
        {
            last.Dispose();
        }
    }

    private IReadOnlyList<Table> Open(Stream stream, string? sheet, string? encoding, int layers, CancellationToken cancellation)
    {
        var container = FileFormat.Of(stream);
        var isArchive = container == Container.Gzip || (container == Container.Zip && !Archives.IsWorkbook(stream));
        if (isArchive && layers == 0)
        {
            throw FileRefusedException.Invalid("The file is compressed several times. Unpack it first.");
        }

        if (container == Container.Gzip)
        {
            return Open(Keep(Archives.Gunzip(stream, cancellation)), sheet, encoding, layers - 1, cancellation);
        }

        if (isArchive)
        {
            var (inner, isNamed) = Archives.Unzip(stream, sheet, cancellation);
            return Open(Keep(inner), isNamed ? null : sheet, encoding, layers - 1, cancellation);
        }

        return container switch
        {
            Container.Zip => SheetTable.Choose(Keep(Workbook.Open(stream, cancellation)).Sheets(cancellation), sheet),
            Container.Xls => SheetTable.Choose(Keep(new XlsWorkbook(stream)).Sheets(cancellation), sheet),
            _ when sheet is not null =>
                throw FileRefusedException.Invalid("--sheet applies only to a workbook, and this file is not one."),
            Container.Parquet => [Keep(new ParquetTable(stream, cancellation))],
            _ => FileFormat.TextTables(stream, encoding, cancellation),
        };
    }

    private T Keep<T>(T opened)
        where T : IDisposable
    {
        _opened.Push(opened);
        return opened;
    }
}
