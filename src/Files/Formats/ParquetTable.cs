using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Sequential.Files;

/// <summary>A Parquet file, read one row group at a time. Its rows are numbered from 1.</summary>
internal sealed class ParquetTable : Table, IDisposable
{
    private readonly ParquetReader _reader;
    private readonly CancellationToken _cancellation;

    // The header is sought in the first rows, which are then read again.
    private (int Index, Func<int, object?>[] Columns)? _loaded;

    public ParquetTable(Stream stream, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _reader = Parse(async () =>
        {
            ParquetFooter.Check(stream);
            var reader = await ParquetReader.CreateAsync(
                new FiniteStream(stream), new() { TreatByteArrayAsString = true }, leaveStreamOpen: true, cancellation);
            return Fault(reader) is { } fault ? throw fault : reader;
        });
    }

    public override IEnumerable<TableRow> Rows()
    {
        var row = new TableRow();
        foreach (var (column, field) in _reader.Schema.Fields.Index())
        {
            row.Set(column, CellKind.Text, field.Name);
        }

        yield return row;
        for (var group = 0; group < _reader.RowGroupCount; group++)
        {
            _loaded = _loaded?.Index == group ? _loaded : (group, Parse(() => LoadAsync(group)));
            var columns = _loaded.GetValueOrDefault().Columns;
            for (var index = 0; index < _reader.Metadata?.RowGroups[group].NumRows; index++)
            {
                _cancellation.ThrowIfCancellationRequested();
                row.Start(row.Line + 1);
                for (var column = 0; column < columns.Length; column++)
                {
                    var (kind, text) = Show(columns[column](index));
                    row.Set(column, kind, text);
                }

                if (!row.IsBlank)
                {
                    yield return row;
                }
            }
        }
    }

    public void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static FileRefusedException? Fault(ParquetReader reader)
    {
        var (groups, columns) = (reader.Metadata?.RowGroups ?? [], reader.Schema.Fields.Count);
        var bytes =
            groups.SelectMany(group => group.Columns).Sum(column => Math.Abs(column.MetaData?.TotalUncompressedSize ?? 0));
        return groups.Sum(group => Math.Abs(group.NumRows)) != reader.Metadata?.NumRows
                ? FileRefusedException.Invalid("The file is damaged: its row groups do not add up to its rows.")
            : reader.Metadata.NumRows > FileLimits.MaxRows ? FileRefusedException.TooManyRows()
            : bytes > FileLimits.MaxUnzippedBytes
                ? FileRefusedException.TooLarge($"The file unpacks to more than {FileLimits.MaxUnzippedBytes >> 20:N0} MiB.")
            : groups.Exists(group => group.NumRows * columns > FileLimits.MaxGroupCells)
                ? FileRefusedException.TooLarge(
                    $"A row group has more than {FileLimits.MaxGroupCells:N0} cells. Write smaller ones.")
            : null;
    }

    private static T Parse<T>(Func<Task<T>> step) =>
        FileRefusedException.IfDamaged("Parquet", () => step().GetAwaiter().GetResult());

    // A time is text, not a spreadsheet's date, so that one which a time zone has moved off midnight is refused as a period.
    private static (CellKind Kind, string Text) Show(object? value) => value switch
    {
        null => (CellKind.Text, ""),
        string text => (CellKind.Quoted, text),
        bool flag => (CellKind.Text, flag ? "true" : "false"),
        DateTime time =>
            (CellKind.Text, time.ToString(time.TimeOfDay.Ticks == 0 ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)),
        Parquet.Schema.Field =>
            (CellKind.Error, "The column holds lists, or values of another kind that is neither text, number nor date."),
        _ => (CellKind.Number, Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private async Task<Func<int, object?>[]> LoadAsync(int index)
    {
        using var group = _reader.OpenRowGroupReader(index);
        List<Func<int, object?>> columns = [];
        foreach (var field in _reader.Schema.Fields)
        {
            columns.Add(field is DataField { IsArray: false } plain ? await ReadAsync(group, plain) : _ => field);
        }

        return [.. columns];
    }

    private async Task<Func<int, object?>> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        if (group.GetMetadata(field)?.MetaData?.NumValues != group.RowCount)
        {
            throw new InvalidDataException("A column is not as long as its row group.");
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory(), cancellationToken: _cancellation);
            return row => texts[row];
        }

        return await (Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Boolean => ReadAsync<bool>(group, field),
            TypeCode.SByte => ReadAsync<sbyte>(group, field),
            TypeCode.Byte => ReadAsync<byte>(group, field),
            TypeCode.Int16 => ReadAsync<short>(group, field),
            TypeCode.UInt16 => ReadAsync<ushort>(group, field),
            TypeCode.Int32 => ReadAsync<int>(group, field),
            TypeCode.UInt32 => ReadAsync<uint>(group, field),
            TypeCode.Int64 => ReadAsync<long>(group, field),
            TypeCode.UInt64 => ReadAsync<ulong>(group, field),
            TypeCode.Single => ReadAsync<float>(group, field),
            TypeCode.Double => ReadAsync<double>(group, field),
            TypeCode.Decimal => ReadAsync<decimal>(group, field),
            TypeCode.DateTime => ReadAsync<DateTime>(group, field),
            _ => Task.FromResult<Func<int, object?>>(_ => field),
        });
    }

    private async Task<Func<int, object?>> ReadAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory(), cancellationToken: _cancellation);
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory(), cancellationToken: _cancellation);
        return row => values[row];
    }
}
