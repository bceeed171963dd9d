namespace Sequential.Files;

/// <summary>The header to look for for each field: its own, or the one that <c>--column</c> gives.</summary>
internal sealed class ColumnMap
{
    private readonly Dictionary<Field, string> _mapped = [];

    public ColumnMap(Schema schema, IEnumerable<string> mappings)
    {
        Schema = schema;
        foreach (var mapping in mappings)
        {
            Add(mapping);
        }
    }

    public Schema Schema { get; }

    /// <summary>An empty header says that the file has no such column.</summary>
    public IReadOnlyDictionary<Field, string> Mapped => _mapped;

    /// <summary>Finds the cells that name each field, if <paramref name="row"/> is a header.</summary>
    public Header Match(TableRow row)
    {
        var texts = row.Texts();
        var plain = new HeaderCells(texts);
        var found = Place(plain);
        var stacks = Stacking.Of(this, plain, found);
        if (stacks.Count == 0)
        {
            return new(this, row.Line, texts, found);
        }

        var labelled = new HeaderCells([.. texts, Stacking.LabelHeader]);
        found = Place(labelled);
        Stacking.Add(stacks, found, Schema, labelCell: texts.Length);
        return new(this, row.Line, labelled.Texts, found);
    }

    private void Add(string mapping)
    {
        if (mapping.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var header])
        {
            throw Refused("must be a column, an equals sign and the file's header, as in study=region");
        }

        var field = Schema.Fields.FirstOrDefault(field => field.Key == Field.KeyOf(name))
            ?? throw Refused($"must start with one of: {string.Join(", ", Schema.Fields.Select(known => known.Header))}");
        if (!_mapped.TryAdd(field, header))
        {
            throw Refused($"maps {field.Header} a second time");
        }

        FileRefusedException Refused(string fault) => FileRefusedException.Invalid($"--column {Text.Quote(mapping)} {fault}.");
    }

    private Dictionary<Field, Placement> Place(HeaderCells header)
    {
        Dictionary<Field, Placement> found = [];
        foreach (var (field, name) in _mapped.Where(pair => pair.Value.Length > 0))
        {
            if (PlaceMapped(field, name, header) is { } placement)
            {
                found[field] = placement;
            }
        }

        // A column that is only a part of a name keeps its own meaning too.
        var claims = found.Where(pair => pair.Value.Combination != Combination.Joined).ToList();
        foreach (var field in Schema.Fields.Except(_mapped.Keys))
        {
            var claimed = claims.Where(claim => !(field.IsKept && claim.Key.IsJoinable)).SelectMany(claim => claim.Value.Cells);
            if (header.WithKey(field.Key).Except(claimed).ToArray() is [_, ..] cells)
            {
                found[field] = new(cells);
            }
        }

        return found;
    }

    private static Placement? PlaceMapped(Field field, string name, HeaderCells header)
    {
        // A header may itself hold a plus sign, as "65+" does.
        if (header.Named(name) is [_, ..] cells)
        {
            return new(cells);
        }

        if (!field.IsJoinable && !field.IsAddable)
        {
            return null;
        }

        // In a URL, a plus sign that was not escaped arrives as a space.
        var parts = header.EachNamed(name, name.Contains('+') ? '+' : ' ');
        return parts is null ? null : new(parts, field.IsJoinable ? Combination.Joined : Combination.Added);
    }
}
