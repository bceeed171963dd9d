using Sequential.Contracts;

namespace Sequential.Ingest;

/// <summary>The numbers of one file, which share a decimal mark.</summary>
/// <remarks>A point is presumed unless cells are separated by semicolons, the sign of a country that writes decimal commas.</remarks>
internal sealed class Numbers(DecimalMark? given, char? delimiter)
{
    // The first amount such as 1,092 for each mark under which it would be thousands.
    private readonly Dictionary<DecimalMark, Problem> _thousands = [];
    private bool _groupsThousands;

    public Convention<DecimalMark> Mark { get; } = new("--decimal", given, delimiter == ';' ? null : DecimalMark.Point);

    /// <summary>Reads <paramref name="text"/>, which is the cell or a part of it. Null if it is not a number.</summary>
    public decimal? Read(Cell cell, ReadOnlySpan<char> text, bool isCount)
    {
        if (cell.Kind is CellKind.Number or CellKind.Json)
        {
            return Numeral.Parse(text, DecimalMark.Point);
        }

        if (Mark.Given is not null || !text.ContainsAny('.', ','))
        {
            return Numeral.Parse(text, Mark.Given ?? DecimalMark.Point);
        }

        var (withPoint, withComma) = (Numeral.Parse(text, DecimalMark.Point), Numeral.Parse(text, DecimalMark.Comma));
        if (withPoint is not null && withComma is not null)
        {
            var groupsUnder = text.Contains(',') ? DecimalMark.Point : DecimalMark.Comma;
            if (!isCount && !_thousands.ContainsKey(groupsUnder))
            {
                _thousands[groupsUnder] = cell.Problem(FormattableString.Invariant(
                    $"{Text.Quote(text.ToString())} could be {withPoint} or {withComma}. {Mark.Remedy}"));
            }

            return Mark.Guess(cell) == DecimalMark.Point ? withPoint : withComma;
        }

        // A count proves nothing: 1,5 is a bad count, not a reason to read the other columns differently.
        if (!isCount && (withPoint ?? withComma) is not null)
        {
            Mark.Prove(withPoint is null ? DecimalMark.Comma : DecimalMark.Point, cell);
            _groupsThousands |= text.Contains(withPoint is null ? '.' : ',');
        }

        return withPoint ?? withComma;
    }

    /// <summary>What is still open once the whole file has been seen.</summary>
    /// <remarks>
    /// A 2.5 elsewhere does not make 1,092 a thousand: sites paste their rows into one file, and an expected count that is a
    /// thousand times too large hides a signal. Only a value such as 1,050.5 shows that the file groups its thousands.
    /// </remarks>
    public Problem? Ambiguity() => Mark.Ambiguity("the decimal mark")
        ?? (Mark.Known is { } mark && !_groupsThousands ? _thousands.GetValueOrDefault(mark) : null);
}
