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
        var isApart = _held.Count > 0 || row.Line > _lastLine + 1;
        _lastLine = row.Line;
        var mayBeNote = layout.Table is DelimitedTable or SheetTable && (isApart || row.FilledWidth() == 1);
        if (!mayBeNote || _held.Count == MostLines || !IsNote(row, isApart))
        {
            return false;
        }

        _held.Add(row.Copy());
        return true;
    }

    public IReadOnlyList<TableRow> Release()
    {
        if (_held.Count == 0)
        {
            return [];
        }

        var held = _held;
        _held = [];
        return held;
    }

    private bool IsNote(TableRow row, bool isApart)
    {
        var filled = Array.FindAll(row.Texts(), text => text.Length > 0);
        if (filled is [var only])
        {
            var couldBeValue = only.Any(char.IsAsciiDigit) && !only.Contains(' ');
            return IsProse(only) || (isApart && !couldBeValue);
        }

        // A note with a comma in it, or with spaces in a file that they separate, comes as several cells.
        return filled is [var first, ..]
            && !Numeral.LookLikeData(filled)
            && row.Count != layout.Headers.Count
            && (IsProse(first) || first.EndsWith(':'));
    }

    private static bool IsProse(string text) =>
        text[0] is '*' or '†' or '‡' or '§' or '¹' or '²' or '³' or '©' || text.Contains(": ", StringComparison.Ordinal)
        || (text[^1] == '.' && text.Contains(' '));
}
