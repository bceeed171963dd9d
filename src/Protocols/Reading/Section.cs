namespace Sequential.Protocols;

/// <summary>A mapping whose keys are known. One that is unknown, or required and absent, is noted as a problem.</summary>
internal sealed class Section
{
    private readonly OrderedDictionary<string, Value> _values = [];

    public Section(Value mapping, IReadOnlyList<Key> keys)
    {
        IsEmpty = mapping.IsEmpty;
        var names = keys.Select(key => key.Name).ToList();
        HashSet<string?> misspelt = [];
        foreach (var (name, value) in mapping.AsEntries())
        {
            if (names.Contains(name))
            {
                _values[name] = value;
                continue;
            }

            misspelt.Add(Nearest.To(name, names));
            value.Refuse($"The key {Text.Quote(name)} is not known here.{Hint(name, value, names)}");
        }

        var absent = keys.Where(key => key.IsRequired && !_values.ContainsKey(key.Name) && !misspelt.Contains(key.Name));
        foreach (var key in mapping.IsMapping || mapping.IsBlank ? absent : [])
        {
            mapping.Refuse($"The key '{key.Name}' is required. {key.Help}");
        }
    }

    /// <summary>Whether it has no key at all, known or not.</summary>
    public bool IsEmpty { get; }

    public IEnumerable<KeyValuePair<string, Value>> InOrder => _values;

    public Value? this[Key key] => _values.GetValueOrDefault(key.Name);

    private static string Hint(string name, Value value, List<string> names)
    {
        var hint = Nearest.Hint(name, names);
        return value.IsBlank ? $"{hint} Between braces a comma ends a value, unless the value is in quotes." : hint;
    }
}
