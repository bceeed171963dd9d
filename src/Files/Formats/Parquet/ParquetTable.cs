using ParquetSharp;
using ParquetSharp.IO;

namespace Sequential.Files;

/// <summary>A Parquet file, read a few rows at a time by Apache Arrow's reader. Its rows are numbered from 1.</summary>
/// <remarks>
/// It has no rows until it is told which columns are used. The checks like to see the others too, as they would in a CSV file, so
/// those are previewed where that is cheap. No fault in one of them refuses the file.
/// </remarks>
internal sealed class ParquetTable : Table, IDisposable
{
    private const long MostPreviewedBytes = 64L << 20;
    private const long MostPreviewedCells = 25_000_000;

    private readonly ManagedRandomAccessFile _file;
    private readonly ParquetFileReader _reader;
    private readonly CancellationToken _cancellation;
    private readonly List<ParquetColumn> _columns;
    private readonly long[] _groupRows;
    private List<int> _used = [];
    private List<int> _previewed = [];

    public ParquetTable(Stream stream, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _file = new(stream, leaveOpen: true);
        try
        {
            _reader = Parse(Open);
            _groupRows = Parse(CountRows);
            _columns = Parse(() => ParquetColumn.AllOf(_reader, _file));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override void Use(IReadOnlySet<int> cells)
    {
        var sizes = Parse(UnpackedSizes);
        _used = [.. Enumerable.Range(0, _columns.Count).Where(cells.Contains)];
        if (_used.Sum(cell => sizes[cell]) > FileLimits.MaxUnzippedBytes)
        {
            throw UnpacksToTooMuch();
        }

        _previewed = [];
        var bytes = 0.0;
        var mostColumns = MostPreviewedCells / Math.Max(1, _groupRows.Sum());
        foreach (var cell in Enumerable.Range(0, _columns.Count).Except(_used).OrderBy(cell => sizes[cell]))
        {
            bytes += sizes[cell];
            if (bytes > MostPreviewedBytes || _previewed.Count == mostColumns)
            {
                break;
            }

            _previewed.Add(cell);
        }
    }

    public override IEnumerable<TableRow> Rows()
    {
        var row = new TableRow();
        foreach (var (cell, column) in _columns.Index())
        {
            row.Set(cell, CellKind.Text, column.Name);
        }

        yield return row;

        // A dictionary lets a small file repeat a long text in every row.
        var characters = 0L;
        for (var group = 0; group < _groupRows.Length && _used.Count > 0; group++)
        {
            using var rows = Parse(() => new ParquetRowGroup(_reader.RowGroup(group), _columns, _used, _previewed));
            var fill = () => rows.Fill(row);
            for (var left = _groupRows[group]; left > 0; left--)
            {
                _cancellation.ThrowIfCancellationRequested();
                row.Start(row.Line + 1);
                characters += Parse(fill);
                if (characters > FileLimits.MaxUnzippedBytes)
                {
                    throw UnpacksToTooMuch();
                }

                if (!row.IsBlank)
                {
                    yield return row;
                }
            }
        }
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _file.Dispose();
    }

    private static T Parse<T>(Func<T> step) => FileRefusedException.IfDamaged("Parquet", step);

    private static FileRefusedException UnpacksToTooMuch() => FileRefusedException.TooLarge(
        $"The columns in use unpack to more than {FileLimits.MaxUnzippedBytes >> 20:N0} MiB. Split the file.");

    private ParquetFileReader Open()
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.EnablePageChecksumVerification();
        return new(_file, properties);
    }

    private long[] CountRows()
    {
        var file = _reader.FileMetaData;
        var rows = new long[file.NumRowGroups];
        for (var index = 0; index < rows.Length; index++)
        {
            using var group = _reader.RowGroup(index);
            rows[index] = group.MetaData.NumRows;
        }

        if (rows.Any(count => count < 0) || rows.Sum() != file.NumRows)
        {
            throw FileRefusedException.Invalid("The file is damaged: its row groups do not add up to its rows.");
        }

        return file.NumRows <= FileLimits.MaxRows ? rows : throw FileRefusedException.TooManyRows();
    }

    /// <summary>The bytes of each column, as the file states them.</summary>
    private double[] UnpackedSizes()
    {
        var sizes = new double[_columns.Count];
        for (var index = 0; index < _groupRows.Length; index++)
        {
            using var group = _reader.RowGroup(index);
            foreach (var (cell, column) in _columns.Index())
            {
                _cancellation.ThrowIfCancellationRequested();
                using var chunk = group.MetaData.GetColumnChunkMetaData(column.Leaf);
                sizes[cell] += Math.Abs((double)chunk.TotalUncompressedSize);
            }
        }

        return sizes;
    }
}
