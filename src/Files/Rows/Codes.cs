namespace Sequential.Files;

/// <summary>Numbers the different values of a column, since a file has many rows and few names.</summary>
internal sealed class Codes<T>(IEqualityComparer<T>? comparer = null)
    where T : notnull
{
    private readonly Dictionary<T, int> _codes = new(comparer);
    private readonly List<T> _values = [];

    public int Count => _values.Count;

    public T this[int code] => _values[code];

    public int Of(T value)
    {
        if (!_codes.TryGetValue(value, out var code))
        {
            code = _values.Count;
            _codes.Add(value, code);
            _values.Add(value);
        }

        return code;
    }
}
