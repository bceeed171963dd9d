namespace Sequential.Files;

/// <summary>The values of a column that no field uses, kept so that the checks can tell whether it should have been.</summary>
internal sealed class SpareColumn(int cell, string header)
{
    /// <summary>A column with more different values is an id or a measurement, and its first rows tell enough.</summary>
    public const int MostValues = 1_000;

    /// <summary>A code of two bytes, in a list that may be half empty.</summary>
    public const int BytesPerRow = 4;

    public const int LongestValue = 200;

    private readonly Dictionary<string, ushort> _codes = [];
    private readonly List<string> _values = [];
    private readonly List<ushort> _rows = [];

    public int Cell => cell;

    /// <summary>A column without a header goes by its number.</summary>
    public string Header => header.Length > 0 ? header : $"column {cell + 1}";

    public HashSet<string> Words => field ??= Vocabulary.WordsOf(header);

    public bool HasEveryRow => _values.Count <= MostValues;

    /// <summary>The different values that are not blank.</summary>
    public IReadOnlyList<string> Values => field ??= _values.FindAll(value => !Files.Cell.IsMissingMark(value));

    /// <summary>The values, if there are any and all are numbers. A percentage is a share.</summary>
    public IReadOnlyList<decimal>? Numbers =>
        Values.Select(Number).ToList() is [_, ..] numbers && !numbers.Contains(null) ? [.. numbers.OfType<decimal>()] : null;

    /// <summary>The value in the row of this index, or null past those that are kept.</summary>
    public string? this[int row] => row < _rows.Count ? _values[_rows[row]] : null;

    public static decimal? Number(string? text) => text is [.. var percent, '%']
        ? Number(percent.TrimEnd()) / 100
        : Numeral.Either(text);

    public void Add(TableRow row)
    {
        if (!HasEveryRow)
        {
            return;
        }

        var text = row[cell][..Math.Min(row[cell].Length, LongestValue)];
        if (!_codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var code))
        {
            code = (ushort)_values.Count;
            _values.Add(text.ToString());
            _codes[_values[code]] = code;
        }

        _rows.Add(code);
    }

    public Problem Problem(string message, long? line = null) => new("", message) { Line = line, Column = Header };
}
