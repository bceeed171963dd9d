using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;
using ParquetSharp.IO;

namespace Sequential.Files;

/// <summary>A column of a Parquet file, with what it takes to turn its stored values into cells.</summary>
internal sealed record ParquetColumn(string Name, int Leaf)
{
    private const string OtherKind = "The column holds lists, or values of another kind that is neither text, number nor date.";
    private const int BatchSize = 256;
    private const int LongestUtf8Sequence = 4;

    /// <summary>Why no value of this column can be used.</summary>
    public string? Fault { get; private init; }

    private LogicalTypeEnum Meaning { get; init; }

    private bool IsOptional { get; init; }

    private bool IsUnsigned { get; init; }

    /// <summary>The places of a decimal.</summary>
    private int Scale { get; init; }

    /// <summary>The bytes in a value of fixed length.</summary>
    private int Width { get; init; }

    private TimeUnit Unit { get; init; }

    /// <summary>The frequency of pandas' periods, which are stored as bare whole numbers.</summary>
    private string? Frequency { get; init; }

    /// <summary>One for each column at the top level, however many leaves it has.</summary>
    public static List<ParquetColumn> AllOf(ParquetFileReader reader, RandomAccessFile file)
    {
        if (reader.FileMetaData.NumColumns > FileLimits.MaxColumns)
        {
            throw FileRefusedException.TooManyColumns(null);
        }

        var frame = DataFrameTypes.Of(reader, file);
        List<ParquetColumn> columns = [];
        for (var leaf = 0; leaf < reader.FileMetaData.NumColumns; leaf++)
        {
            var column = Of(reader.FileMetaData.Schema.Column(leaf), leaf, frame);
            var isFurtherLeaf = column.Fault is not null && columns is [.., var last] && last.Name == column.Name;
            if (!isFurtherLeaf)
            {
                columns.Add(column);
            }
        }

        return columns;
    }

    /// <summary>Its cells in one row group. A preview has only the start of a long text.</summary>
    public IEnumerable<ParquetCell> Cells(RowGroupReader group, bool isPreview)
    {
        using var reader = Fault is null ? group.Column(Leaf) : null;
        var cells = reader switch
        {
            ColumnReader<bool> truths => Read(truths, ParquetCell.Truth),
            ColumnReader<int> wholes => Read(wholes, whole => OfWhole(IsUnsigned ? (uint)whole : (long)whole)),
            ColumnReader<long> wholes => Read(wholes, whole => IsUnsigned ? ParquetCell.Number((ulong)whole) : OfWhole(whole)),
            ColumnReader<float> numbers => Read(numbers, ParquetCell.Number),
            ColumnReader<double> numbers => Read(numbers, ParquetCell.Number),
            ColumnReader<Int96> times => Read(times, ParquetCell.JulianTime),
            ColumnReader<ByteArray> texts => Read(texts, text => OfBytes(text.Pointer, text.Length, isPreview)),
            ColumnReader<FixedLenByteArray> values => Read(values, value => OfBytes(value.Pointer, Width, isPreview)),
            _ => Enumerable.Repeat(ParquetCell.Error(Fault ?? OtherKind), FileLimits.MaxRows),
        };
        foreach (var cell in cells)
        {
            yield return cell;
        }
    }

    private static ParquetColumn Of(ColumnDescriptor stored, int leaf, DataFrameTypes frame)
    {
        using var path = stored.Path;
        using var type = stored.LogicalType;
        var names = path.ToDotVector();
        var isNested = names.Length > 1 || stored.MaxRepetitionLevel > 0;
        var isOther = type.Type is LogicalTypeEnum.Time or LogicalTypeEnum.Interval or LogicalTypeEnum.Bson;
        return new(names[0], leaf)
        {
            Fault = isNested || isOther ? OtherKind : frame.FaultOf(names[0]),
            Meaning = type.Type,
            IsOptional = stored.MaxDefinitionLevel > 0,
            IsUnsigned = type is IntLogicalType { IsSigned: false },
            Scale = (type as DecimalLogicalType)?.Scale ?? 0,
            Width = stored.TypeLength,
            Unit = (type as TimestampLogicalType)?.TimeUnit ?? default,
            Frequency = frame.FrequencyOf(names[0]),
        };
    }

    /// <remarks>Texts point into the reader's own memory, so each is turned into a cell before the next batch is read.</remarks>
    private IEnumerable<ParquetCell> Read<T>(ColumnReader<T> reader, Func<T, ParquetCell> toCell)
        where T : unmanaged
    {
        var values = new T[BatchSize];
        var levels = new short[BatchSize];
        while (reader.HasNext)
        {
            var rows = reader.ReadBatch(BatchSize, levels, null, values, out var valuesRead);
            var present = IsOptional ? levels.AsSpan(0, (int)rows).Count((short)1) : rows;
            if (rows == 0 || present != valuesRead)
            {
                throw new InvalidDataException("A page has fewer values than it states.");
            }

            var next = 0;
            for (var row = 0; row < rows; row++)
            {
                yield return !IsOptional || levels[row] == 1 ? toCell(values[next++]) : ParquetCell.Null;
            }
        }
    }

    private ParquetCell OfWhole(long whole) => Meaning switch
    {
        LogicalTypeEnum.Decimal => ParquetCell.Decimal(whole, Scale),
        LogicalTypeEnum.Date => ParquetCell.Time((Int128)whole * TimeSpan.TicksPerDay),
        LogicalTypeEnum.Timestamp => ParquetCell.Time(whole, Unit),
        _ when Frequency is not null => DataFrameTypes.Period(whole, Frequency),
        _ => ParquetCell.Number(whole),
    };

    private ParquetCell OfBytes(nint start, int length, bool isPreview)
    {
        if (!isPreview && length > LongestUtf8Sequence * FileLimits.MaxCellLength)
        {
            throw FileRefusedException.CellTooLong(null);
        }

        var bytes = new byte[isPreview ? Math.Min(length, SpareColumn.LongestValue) : length];
        if (bytes.Length > 0)
        {
            Marshal.Copy(start, bytes, 0, bytes.Length);
        }

        return Meaning switch
        {
            LogicalTypeEnum.Decimal when bytes.Length > 32 => ParquetCell.Error("The number is too large."),
            LogicalTypeEnum.Decimal => ParquetCell.Decimal(new BigInteger(bytes, isBigEndian: true), Scale),
            LogicalTypeEnum.Float16 => ParquetCell.Number(BinaryPrimitives.ReadHalfLittleEndian(bytes)),
            LogicalTypeEnum.Uuid => new(CellKind.Quoted, new Guid(bytes, bigEndian: true).ToString()),
            _ => new(CellKind.Quoted, System.Text.Encoding.UTF8.GetString(bytes)),
        };
    }
}
