using System.Buffers;

namespace Sequential.Files;

/// <summary>What a format says about a cell, beyond its text.</summary>
internal enum CellKind : byte
{
    /// <summary>The row does not mention this column.</summary>
    Absent,
    Text,

    /// <summary>Text in quotes, which is how R tells the name "NA" from a missing value.</summary>
    Quoted,

    /// <summary>Stored as a number, so its text has a decimal point and no thousands separator.</summary>
    Number,

    /// <summary>A spreadsheet's date. Its text is an ISO 8601 date and time.</summary>
    Date,

    /// <summary>As <see cref="Date"/>, but shown without its day.</summary>
    Month,

    /// <summary>As <see cref="Date"/>, but shown as a year alone.</summary>
    Year,

    /// <summary>A JSON array or object, as it was written.</summary>
    Json,

    /// <summary>A cell that has no usable value. Its text says why.</summary>
    Error,
}

/// <summary>The trimmed cells of one row. A table refills one of these for every row, so that no cell becomes a string.</summary>
internal sealed class TableRow
{
    // Besides white space: the byte-order marks of files that were joined, zero-width spaces, and DOS's end-of-file mark.
    private static readonly SearchValues<char> Padding = SearchValues.Create(
        [.. Enumerable.Range(0, 0x3001).Select(code => (char)code).Where(char.IsWhiteSpace), '\uFEFF', '\u200B', '\u001A']);

    private readonly List<(int Start, int Length, CellKind Kind)> _cells = [];
    private readonly ArrayBufferWriter<char> _text = new();

    /// <summary>Where the row starts, from 1. 0 for the header that is made of JSON keys.</summary>
    public long Line { get; private set; }

    /// <summary>Why the row could not be split into cells.</summary>
    public string? Fault { get; set; }

    public int Count => _cells.Count;

    /// <summary>The characters in all its cells.</summary>
    public int Length => _text.WrittenCount;

    public bool IsBlank => _text.WrittenCount == 0 && Fault is null;

    public ReadOnlySpan<char> this[int index] =>
        index < Count ? _text.WrittenSpan.Slice(_cells[index].Start, _cells[index].Length) : [];

    public CellKind Kind(int index) => index < Count ? _cells[index].Kind : CellKind.Absent;

    public void Start(long line)
    {
        if (line > FileLimits.MaxRows)
        {
            throw FileRefusedException.TooManyRows();
        }

        Line = line;
        Fault = null;
        _cells.Clear();
        _text.ResetWrittenCount();
    }

    public void Set(int index, CellKind kind, ReadOnlySpan<char> text)
    {
        if (index >= FileLimits.MaxColumns)
        {
            throw FileRefusedException.TooManyColumns(Line);
        }

        if (text.Length > FileLimits.MaxCellLength)
        {
            throw FileRefusedException.CellTooLong(Line);
        }

        if (text.Length + _text.WrittenCount > FileLimits.MaxRowLength)
        {
            throw FileRefusedException.RowTooLong(Line);
        }

        while (Count <= index)
        {
            _cells.Add(default);
        }

        text = text.IndexOfAnyExcept(Padding) is >= 0 and var start ? text[start..(text.LastIndexOfAnyExcept(Padding) + 1)] : [];
        _cells[index] = (_text.WrittenCount, text.Length, kind);
        _text.Write(text);
    }

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int FilledWidth() => _cells.FindLastIndex(cell => cell.Length > 0) + 1;

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>The sentence that a title or a note was, before its commas split it.</summary>
    public string AsProse(char? delimiter) => string.Join(delimiter ?? ' ', Texts()[..FilledWidth()]);

    public TableRow Copy()
    {
        var copy = new TableRow { Line = Line, Fault = Fault };
        copy._cells.AddRange(_cells);
        copy._text.Write(_text.WrittenSpan);
        return copy;
    }
}
