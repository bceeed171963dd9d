namespace Sequential.Files;

/// <summary>Holds what a file's good rows say, as the objects that were read.</summary>
internal class RowValues<T>
    where T : class
{
    /// <summary>A registration, and the study that answers it, apart from their text.</summary>
    private const int BytesPerValue = 2_000;

    private const int BytesPerCharacter = 8;

    private readonly List<T> _values = [];

    /// <summary>Roughly the memory that the values take.</summary>
    public long Bytes { get; protected set; }

    public virtual T this[int place] => _values[place];

    /// <param name="value">What the row says.</param>
    /// <param name="characters">The length of the row in the file.</param>
    /// <returns>The place at which the value is found again.</returns>
    public virtual int Add(T value, int characters)
    {
        _values.Add(value);
        Bytes += BytesPerValue + (BytesPerCharacter * characters);
        return _values.Count - 1;
    }
}
