namespace Sequential.Files;

/// <summary>A row taken as a header, with the cells that name each field.</summary>
internal sealed class Header(ColumnMap map, long line, string[] texts, Dictionary<Field, Placement> found)
{
    public long Line => line;

    public Schema Schema => map.Schema;

    public IReadOnlyList<string> Texts => texts;

    public string Listed => $"The file has {Listing.Of(texts.Where(text => text.Length > 0))}.";

    public int Matches => found.Count;

    public int Width => texts.Count(text => text.Length > 0);

    /// <summary>Higher for a row that is more like a header. Of rows that name no field, the fullest wins.</summary>
    public (bool, int, int) Rank => (IsComplete, Matches, Matches > 0 ? 0 : Width);

    public bool IsComplete => !map.Schema.Missing(found.ContainsKey).Any();

    /// <summary>Whether this is plainly meant as a header of its kind of file, complete or not.</summary>
    public bool IsPlausible => IsComplete || found.Keys.Count(Applies) > 1;

    /// <summary>Whether its only cell holds a whole header, separators and all.</summary>
    public bool IsOneQuotedRow => Width == 1 && texts[0].Split(',', ';', '\t', '|') is { Length: > 2 } cells
        && cells.Any(cell => map.Schema.Fields.Any(known => known.Key == Field.KeyOf(cell.Trim('"'))));

    /// <summary>A field that several cells name alike is a problem, and has only the first here.</summary>
    public IEnumerable<(Field Field, Placement Placement)> Columns =>
        from pair in found
        where Applies(pair.Key)
        select (pair.Key, pair.Value.Combination == Combination.Single ? new(pair.Value.Cells[..1]) : pair.Value);

    /// <summary>Whether <c>--column</c> says anything of a field, even that the file lacks it.</summary>
    public bool IsMapped(Field field) => map.Mapped.ContainsKey(field);

    public bool Repeats(Header other) => Places().SequenceEqual(other.Places());

    public List<Problem> Problems() => [.. Unmatched(), .. Missing(), .. Repeated(), .. Misspelt()];

    /// <summary>The extra columns whose headers are close to a guarded field's.</summary>
    public IEnumerable<(Field Field, int Index, string Text)> NearMisses() =>
        from index in Enumerable.Range(0, texts.Length).Except(found.Values.SelectMany(placement => placement.Cells))
        let key = Field.KeyOf(texts[index])
        from field in map.Schema.Fields
        where field.IsGuarded && !map.Mapped.ContainsKey(field) && Applies(field) && field.IsNearly(key)
        select (field, index, texts[index]);

    private IEnumerable<(Field, int)> Places() =>
        Columns.SelectMany(column => column.Placement.Cells, (column, cell) => (column.Field, cell));

    private bool Applies(Field field) => map.Schema.Applies(field, found.ContainsKey);

    private bool IsNamed(Field field) => map.Mapped.GetValueOrDefault(field) is { Length: > 0 };

    private IEnumerable<Problem> Unmatched() =>
        from pair in map.Mapped
        where IsNamed(pair.Key) && !found.ContainsKey(pair.Key)
        select At(pair.Key, null, $"No column is headed {Text.Quote(pair.Value)}, which --column names. {Listed}");

    private IEnumerable<Problem> Missing() =>
        from field in map.Schema.Missing(field => found.ContainsKey(field) || IsNamed(field))
        select At(
            field,
            null,
            $"The column {field.Header} is missing. {map.Schema.Needs} {Listed} "
            + $"If it has another header, give --column {field.Header}=HEADER.{map.Schema.Advice.GetValueOrDefault(field)}");

    private IEnumerable<Problem> Repeated() =>
        from pair in found
        where pair.Value is { Combination: Combination.Single, Cells.Length: > 1 } && Applies(pair.Key)
        let cells = pair.Value.Cells
        let both = $"{cells[0] + 1} and {cells[1] + 1}"
        select At(pair.Key, texts[cells[1]], $"Columns {both} are both {pair.Key.Header}. Rename one.");

    private IEnumerable<Problem> Misspelt() =>
        from miss in NearMisses()
        where !found.ContainsKey(miss.Field) && !found.Keys.Any(other => map.Schema.AreAlternatives(other, miss.Field))
        select At(
            miss.Field,
            miss.Text,
            $"This looks like {miss.Field.Header}. If it is, give --column {Text.Quote($"{miss.Field.Header}={miss.Text}")}. "
            + $"If it is not, give --column {miss.Field.Header}= to leave it out.");

    private Problem At(Field field, string? column, string message) =>
        new(field.Name, message) { Line = line > 0 ? line : null, Column = column is null ? null : Text.Printable(column) };
}
