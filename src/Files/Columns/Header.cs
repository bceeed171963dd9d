namespace Sequential.Files;

/// <summary>A row taken as a header, with the cells that name each field.</summary>
/// <remarks>A field that is <paramref name="joined"/> is made of all its cells. Any other must have just one.</remarks>
internal sealed class Header(ColumnMap map, long line, string[] texts, Dictionary<Field, int[]> found, HashSet<Field> joined)
{
    public long Line => line;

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

    public IEnumerable<(Field Field, int[] Cells)> Columns =>
        found.Where(pair => Applies(pair.Key))
            .Select(pair => (pair.Key, joined.Contains(pair.Key) ? pair.Value : pair.Value[..1]));

    /// <summary>Whether <c>--column</c> says anything of a field, even that the file lacks it.</summary>
    public bool IsMapped(Field field) => map.Mapped.ContainsKey(field);

    public bool Repeats(Header other) => Places().SequenceEqual(other.Places());

    public List<Problem> Problems() => [.. Missing().Concat(Repeated()).Concat(Misspelt())];

    /// <summary>The extra columns whose headers are close to a guarded field's.</summary>
    public IEnumerable<(Field Field, int Index, string Text)> NearMisses() =>
        from index in Enumerable.Range(0, texts.Length).Except(found.Values.SelectMany(indexes => indexes))
        let key = Field.KeyOf(texts[index])
        from field in map.Schema.Fields
        where field.IsGuarded && !map.Mapped.ContainsKey(field) && Applies(field) && field.IsNearly(key)
        select (field, index, texts[index]);

    private IEnumerable<(Field, int)> Places() =>
        Columns.SelectMany(column => column.Cells, (column, cell) => (column.Field, cell));

    private bool Applies(Field field) => map.Schema.Applies(field, found.ContainsKey);

    private IEnumerable<Problem> Missing()
    {
        var unmatched = map.Mapped.Where(pair => pair.Value.Length > 0 && !found.ContainsKey(pair.Key)).ToDictionary();
        return unmatched
            .Select(pair => At(pair.Key, null, $"No column is headed {Text.Quote(pair.Value)}, which --column names. {Listed}"))
            .Concat(map.Schema.Missing(field => found.ContainsKey(field) || unmatched.ContainsKey(field)).Select(field => At(
                field,
                null,
                $"The column {field.Header} is missing. {map.Schema.Needs} {Listed} "
                + $"If it has another header, give --column {field.Header}=HEADER."
                + (field.Name == "period" ? " Columns can be joined, as in --column period=year+week." : ""))));
    }

    private IEnumerable<Problem> Repeated() =>
        from pair in found
        where pair.Value.Length > 1 && Applies(pair.Key) && !joined.Contains(pair.Key)
        let both = $"{pair.Value[0] + 1} and {pair.Value[1] + 1}"
        select At(pair.Key, texts[pair.Value[1]], $"Columns {both} are both {pair.Key.Header}. Rename one.");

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
