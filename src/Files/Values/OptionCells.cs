namespace Sequential.Files;

/// <summary>Reads an option's cell, with numbers as its file writes them. A bad value gives null, and is noted.</summary>
internal static class OptionCells
{
    public static object? Read(RowCells cells, Field field, OptionType type) => type.Kind switch
    {
        ValueKind.Text => cells.Prose(field),
        ValueKind.Name => cells.Name(field)?.Spelling,
        ValueKind.Word => Word(cells, field, type),
        ValueKind.Truth => Truth(cells, field),
        ValueKind.Whole => (int?)cells.Count(field, int.MaxValue),
        ValueKind.Number => RowCells.ToDouble(cells.Amount(field)),
        ValueKind.Share => RowCells.ToDouble(cells.Share(field)),
        ValueKind.Ratio => cells.Ratio(field),
        ValueKind.Period => cells.IsGiven(field) ? Parsed(cells, field, type, cells.Period(field)) : null,
        ValueKind.Time => cells.Time(field),
        ValueKind.Curve or ValueKind.SpendingTable => Parsed(cells, field, type, Pairs(cells, field)),
        ValueKind.Names => ListCells.Names(cells, field),
        ValueKind.Numbers => ListCells.Sizes(cells, field),
        ValueKind.Rates => ListCells.Rates(cells, field),
        ValueKind.Thresholds => Parsed(cells, field, type, TextOrArray(cells, field)),
        _ => throw new ArgumentOutOfRangeException(nameof(type)),
    };

    /// <summary>Pairs such as <c>0=0,2; 14=1</c>, in the file's own way of writing numbers, as text with points.</summary>
    private static string? Pairs(RowCells cells, Field field) => ListCells.Rates(cells, field) is { } pairs
        ? string.Join("; ", pairs.Select(pair => FormattableString.Invariant($"{pair.Stratum?.Replace(',', '.')}={pair.Rate}")))
        : null;

    private static string? TextOrArray(RowCells cells, Field field) =>
        cells[field].Kind == CellKind.Json ? cells[field].Text.ToString() : cells.Prose(field);

    private static object? Parsed(RowCells cells, Field field, OptionType type, string? text)
    {
        if (text is null)
        {
            return null;
        }

        var value = type.Parse(text);
        if (value is null)
        {
            cells.Refuse(field, $"{type.Fault(text)} {IfOther(field)}");
        }

        return value;
    }

    private static object? Word(RowCells cells, Field field, OptionType type)
    {
        if (!cells.TryGet(field, out var cell))
        {
            return null;
        }

        var text = cell.Text.ToString();
        var word = type.Parse(text);
        if (word is null)
        {
            cells.Refuse(field, $"{cell.Quoted} is not known. {type.Fault(text)} {IfOther(field)}");
        }

        return word;
    }

    private static bool? Truth(RowCells cells, Field field)
    {
        if (!cells.TryGet(field, out var cell))
        {
            return null;
        }

        var truth = Truths.Parse(cell.Text.ToString());
        if (truth is null)
        {
            cells.Refuse(field, $"{cell.Quoted} is neither true nor false.");
        }

        return truth;
    }

    private static string IfOther(Field field) => $"If this column means something else, give --column {field.Header}=.";
}
