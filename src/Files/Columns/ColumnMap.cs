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
        var claimed = found.Values.SelectMany(indexes => indexes).ToHashSet();
        foreach (var field in Schema.Fields.Except(_mapped.Keys))
        {
            found[field] = [.. byKey[field.Key].Except(claimed)];
        }

        return new(this, row.Line, texts, found.Where(pair => pair.Value.Length > 0).ToDictionary());

        // The exact spelling wins, so that --column can choose between "Observed" and "observed".
        int[] Find(string header) => byKey[Field.KeyOf(header)].Where(index => texts[index] == header).ToArray() is [_, ..] exact
            ? exact
            : [.. byKey[Field.KeyOf(header)]];
    }
}
