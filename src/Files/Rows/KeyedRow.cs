namespace Sequential.Files;

/// <summary>A row as it was read. The key is null if a part of it is bad, and the value if anything is.</summary>
internal readonly record struct KeyedRow<T>(RowKey? Key, T? Value)
    where T : class
{
    /// <summary>A row from <see cref="KeyedRows{T}"/> unpacks its value each time that it is asked for.</summary>
    public T? Value { get => field ?? Held?.Values[Held.Value.Place]; init; } = Value;

    public bool IsGood => Held is not null || Value is not null;

    public int Line { get; init; }

    /// <summary>Tells apart the rows of one key that form one report.</summary>
    public double? Part { get; init; }

    /// <summary>The ticks of its extraction time, or 0 if it has none.</summary>
    public long Extraction { get; init; }

    public (RowValues<T> Values, int Place)? Held { private get; init; }
}
