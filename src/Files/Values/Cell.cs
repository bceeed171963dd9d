namespace Sequential.Files;

/// <summary>One field of the row being read.</summary>
internal readonly ref struct Cell(TableRow row, Column column)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(["", "NA", "N/A", "<NA>", "NaN", "NULL", "None", @"\N", "."], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    public ReadOnlySpan<char> Text { get; } = row[column.Index];

    public CellKind Kind { get; } = row.Kind(column.Index);

    /// <summary>Whether it is blank, or is what R, Python, SAS or a database writes for no value.</summary>
    public bool IsMissing => IsMissingMark(Text);

    /// <summary>Whether it is a spreadsheet's error, saved as text.</summary>
    public bool IsErrorText => Text is "#N/A" or "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!";

    public bool IsDate => Kind is CellKind.Date or CellKind.Month or CellKind.Year;

    public string Quoted => Surveillance.Text.Quote(Text.ToString());

    public static bool IsMissingMark(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[0]) && MissingMarks.Contains(text));

    public Problem Problem(string message) => new(column.Field.Name, message) { Line = row.Line, Column = column.Header };
}
