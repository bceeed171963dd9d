using System.Text;
using System.Text.Json;

namespace Sequential.Files;

/// <summary>One JSON object for each row. They may have different keys, so a first pass gathers those into a header.</summary>
internal sealed class JsonTable(
    TextFile file, Func<TextReader, IEnumerable<ReadOnlyMemory<char>>> split, CancellationToken cancellation) : Table
{
    private readonly List<string> _keys = [];
    private readonly Dictionary<string, int> _columnBySpelling = [];
    private readonly Dictionary<string, int> _columnByKey = [];
    private readonly byte[] _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(FileLimits.MaxRowLength)];
    private readonly char[] _value = new char[FileLimits.MaxRowLength];
    private TableRow? _header;

    public override IEnumerable<TableRow> Rows() => Objects().Prepend(_header ??= GatherKeys());

    private TableRow GatherKeys()
    {
        // An exception for each line of a file that is not JSON Lines at all would take minutes.
        var broken = Objects().Where(row => row.Fault is not null).Select(row => (row.Line, row.Fault))
            .Take(FileLimits.MaxProblems + 1).ToList();
        if (broken is [var (line, fault), ..] && (_keys.Count == 0 || broken.Count > FileLimits.MaxProblems))
        {
            throw FileRefusedException.Invalid(fault!, line);
        }

        var header = new TableRow();
        foreach (var (index, key) in _keys.Index())
        {
            header.Set(index, CellKind.Text, key);
        }

        return header;
    }

    private IEnumerable<TableRow> Objects()
    {
        using var text = file.Open();
        var row = new TableRow();
        foreach (var line in split(text))
        {
            cancellation.ThrowIfCancellationRequested();
            row.Start(row.Line + 1);
            Fill(row, line.Span.Trim().Trim("\uFEFF\u001A"));
            if (!row.IsBlank)
            {
                yield return row;
            }
        }
    }

    private void Fill(TableRow row, ReadOnlySpan<char> line)
    {
        const string NotAnObject = "The line is not one whole JSON object.";
        file.Check(line, row.Line);
        if (line is not ['{', .., '}'])
        {
            row.Fault = line.IsEmpty ? null : NotAnObject;
            return;
        }

        try
        {
            var json = new Utf8JsonReader(_utf8.AsSpan(0, Encoding.UTF8.GetBytes(line, _utf8)));
            json.Read();
            ReadMembers(ref json, row);

            // Throws if anything follows the object.
            json.Read();
        }
        catch (JsonException invalid)
        {
            row.Fault = $"{NotAnObject} It goes wrong at byte {invalid.BytePositionInLine + 1}.";
        }
        catch (InvalidOperationException)
        {
            row.Fault = "The line holds an escape that is half of a Unicode character.";
        }
    }

    private void ReadMembers(ref Utf8JsonReader json, TableRow row)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = _value.AsSpan(0, json.CopyString(_value));
            json.Read();

            // A study may be written as the HTTP API takes it.
            if (json.TokenType == JsonTokenType.StartObject && key.Equals("design", StringComparison.OrdinalIgnoreCase))
            {
                ReadMembers(ref json, row);
                continue;
            }

            var column = Column(key, row.Line);
            if (row.Kind(column) != CellKind.Absent)
            {
                row.Fault = $"The key {Text.Quote(_keys[column])} is given twice.";
            }

            var (kind, length) = json.TokenType switch
            {
                JsonTokenType.Null => (CellKind.Text, 0),
                JsonTokenType.String => (CellKind.Quoted, json.CopyString(_value)),
                JsonTokenType.Number => (CellKind.Number, CopyRaw(ref json)),
                JsonTokenType.True or JsonTokenType.False => (CellKind.Text, CopyRaw(ref json)),
                _ => (CellKind.Json, CopyRaw(ref json)),
            };
            row.Set(column, kind, _value.AsSpan(0, length));
        }
    }

    private int CopyRaw(ref Utf8JsonReader json)
    {
        var start = (int)json.TokenStartIndex;
        json.Skip();
        return Encoding.UTF8.GetChars(_utf8.AsSpan(start..(int)json.BytesConsumed), _value);
    }

    private int Column(ReadOnlySpan<char> key, long line)
    {
        if (_columnBySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out var column))
        {
            return column;
        }

        if (_columnBySpelling.Count == FileLimits.MaxColumns)
        {
            throw FileRefusedException.TooManyColumns(line);
        }

        var spelling = key.ToString();
        if (_columnByKey.TryAdd(Field.KeyOf(spelling), _keys.Count))
        {
            _keys.Add(spelling);
        }

        return _columnBySpelling[spelling] = _columnByKey[Field.KeyOf(spelling)];
    }
}
