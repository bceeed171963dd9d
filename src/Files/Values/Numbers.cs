namespace Sequential.Files;

/// <summary>What a number stands for, which decides how much proof it takes to read 1,092 as thousands.</summary>
internal enum Quantity
{
    /// <summary>A whole number. The presumed decimal mark is enough.</summary>
    Count,

    /// <summary>Another value must show the decimal mark.</summary>
    Amount,

    /// <summary>
    /// A value such as 1,050.5 must show that the file groups thousands. Expected counts often have three decimals, sites paste
    /// their rows into one file, and one that is a thousand times too large hides a signal.
    /// </summary>
    Expected,
}

/// <summary>The numbers of one file, which share a decimal mark.</summary>
/// <remarks>A point is presumed, except between semicolons, the sign of a country that writes decimal commas.</remarks>
internal sealed class Numbers(DecimalMark? given, char? delimiter)
{
    // The first value such as 1,092 of each quantity, by the mark under which it would be thousands.
    private readonly Dictionary<(DecimalMark, Quantity), Problem> _thousands = [];
    private bool _groupsThousands;

    public Convention<DecimalMark> Mark { get; } = new("--decimal", given, delimiter == ';' ? null : DecimalMark.Point);

    /// <summary>Reads <paramref name="text"/>, which is the cell or a part of it. Null if it is not a number.</summary>
    public decimal? Read(Cell cell, ReadOnlySpan<char> text, Quantity quantity)
    {
        if (cell.Kind is CellKind.Number or CellKind.Json)
        {
            return Numeral.Parse(text, DecimalMark.Point);
        }

        // A middle dot is a decimal point wherever it is printed.
        if (text.Contains('·'))
        {
            return Numeral.Parse(text.ToString().Replace('·', '.'), DecimalMark.Point);
        }

        if (Mark.Given is not null || !text.ContainsAny('.', ','))
        {
            return Numeral.Parse(text, Mark.Given ?? DecimalMark.Point);
        }

        var withPoint = Numeral.Parse(text, DecimalMark.Point);
        var withComma = Numeral.Parse(text, DecimalMark.Comma);
        if (withPoint is not null && withComma is not null)
        {
            var groupsUnder = text.Contains(',') ? DecimalMark.Point : DecimalMark.Comma;
            if (!_thousands.ContainsKey((groupsUnder, quantity)))
            {
                _thousands[(groupsUnder, quantity)] = cell.Problem(FormattableString.Invariant(
                    $"{Text.Quote(text.ToString())} could be {withPoint} or {withComma}. {Mark.Remedy}"));
            }

            return Mark.Guess(cell) == DecimalMark.Point ? withPoint : withComma;
        }

        // A count proves nothing: 1,5 is a bad count, not a reason to read the other columns differently.
        if (quantity != Quantity.Count && (withPoint ?? withComma) is not null)
        {
            Mark.Prove(withPoint is null ? DecimalMark.Comma : DecimalMark.Point, cell);
            _groupsThousands |= text.Contains(withPoint is null ? '.' : ',');
        }

        return withPoint ?? withComma;
    }

    /// <summary>What is still open once the whole file has been seen.</summary>
    public Problem? Ambiguity() => Mark.Ambiguity("the decimal mark")
        ?? (_groupsThousands ? null : FirstThousands(Quantity.Expected))
        ?? (Mark.IsProven ? null : FirstThousands(Quantity.Amount));

    private Problem? FirstThousands(Quantity quantity) =>
        Mark.Known is { } mark ? _thousands.GetValueOrDefault((mark, quantity)) : null;
}
