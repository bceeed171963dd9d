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
            var parts = mapping.Split('=', 2, StringSplitOptions.TrimEntries);
            var field = schema.Fields.FirstOrDefault(field => field.Key == Field.KeyOf(parts[0]));
            var fault = parts.Length < 2 ? "must be a column, an equals sign and the file's header, as in study=region"
                : field is null ? $"must start with one of: {string.Join(", ", schema.Fields.Select(known => known.Header))}"
                : !_mapped.TryAdd(field, parts[1]) ? $"maps {field.Header} a second time"
                : null;
            if (fault is not null)
            {
                throw FileRefusedException.Invalid($"--column {Text.Quote(mapping)} {fault}.");
            }
        }
    }

    public Schema Schema { get; }

    /// <summary>An empty header says that the file has no such column.</summary>
    public IReadOnlyDictionary<Field, string> Mapped => _mapped;

    /// <summary>Finds the cells that name each field, if <paramref name="row"/> is a header.</summary>
    public Header Match(TableRow row)
    {
        var texts = row.Texts();
        var byKey = texts.Index().ToLookup(cell => Field.KeyOf(cell.Item), cell => cell.Index);
        var found = _mapped.Where(pair => pair.Value.Length > 0).ToDictionary(pair => pair.Key, pair => Find(pair.Value));
        var claims = found.SelectMany(pair => pair.Value, (pair, index) => (By: pair.Key, Index: index)).ToList();
        foreach (var field in Schema.Fields.Except(_mapped.Keys))
        {
            var claimed = claims.Where(claim => !(field.IsKept && claim.By.IsJoinable)).Select(claim => claim.Index);
            found[field] = [.. byKey[field.Key].Except(claimed)];
        }

        // A header that itself holds a plus sign, such as "65+", was found above.
        HashSet<Field> joined = [];
        foreach (var (field, header) in _mapped.Where(pair => pair.Key.IsJoinable && found.GetValueOrDefault(pair.Key) is []))
        {
            // In a URL, a plus sign that was not escaped arrives as a space.
            var names = header.Split(header.Contains('+') ? '+' : ' ', StringSplitOptions.TrimEntries);
            var parts = Array.ConvertAll(names, name => name is "" ? [] : Find(name));
            if (Array.TrueForAll(parts, part => part.Length == 1))
            {
                found[field] = Array.ConvertAll(parts, part => part[0]);
                joined.Add(field);
            }
        }

        return new(this, row.Line, texts, found.Where(pair => pair.Value.Length > 0).ToDictionary(), joined);

        // The exact spelling wins, so that --column can choose between "Observed" and "observed".
        int[] Find(string header) => byKey[Field.KeyOf(header)].Where(index => texts[index] == header).ToArray() is [_, ..] exact
            ? exact
            : [.. byKey[Field.KeyOf(header)]];
    }
}
