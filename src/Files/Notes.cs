namespace Sequential.Files;

/// <summary>Holds back rows that look like the notes under a table, until it is known whether data follow them.</summary>
/// <remarks>
/// A row that was cut short must never pass for one, so it takes a blank line above, or the punctuation of prose.
/// </remarks>
internal sealed class Notes(Layout layout)
{
    private const int MostLines = 200;

    private List<TableRow> _held = [];
    private long _lastLine = layout.Header.Line;

    public bool TakeIfLike(TableRow row)
    {
        var apart = _held.Count > 0 || row.Line > _lastLine + 1;
        _lastLine = row.Line;
        var isNote = layout.Table is DelimitedTable or SheetTable && _held.Count < MostLines && (apart || row.FilledWidth() == 1)
            && IsNote(Array.FindAll(row.Texts(), text => text.Length > 0), row.Count, apart);
        if (isNote)
        {
            _held.Add(row.Copy());
        }

        return isNote;
    }

    public List<TableRow> Release()
    {
        var held = _held;
        _held = held.Count == 0 ? held : [];
        return held;
    }

    // A note with a comma in it, or with spaces in a file that they separate, comes as several cells.
    private bool IsNote(string[] filled, int cells, bool apart) => filled switch
    {
        [var only] => !only.Any(char.IsAsciiDigit) || only.Contains(' ') ? apart || IsProse(only) : IsProse(only),
        [var first, ..] =>
            !Numeral.LookLikeData(filled) && cells != layout.Headers.Count && (IsProse(first) || first.EndsWith(':')),
        _ => false,
    };

    private static bool IsProse(string text) =>
        text[0] is '*' or '†' or '‡' or '§' or '¹' or '²' or '³' or '©' || text.Contains(": ", StringComparison.Ordinal)
        || (text[^1] == '.' && text.Contains(' '));
}
