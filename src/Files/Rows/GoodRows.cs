using System.Collections;

namespace Sequential.Files;

/// <summary>The rows of a file that have no problem. Each is unpacked when it is asked for.</summary>
internal sealed class GoodRows<T>(KeyedRows<T> all, List<int> indexes) : IReadOnlyList<Row<T>>
    where T : class
{
    public int Count => indexes.Count;

    public Row<T> this[int index]
    {
        get
        {
            var row = all[indexes[index]];
            return new(row.Line, row.Key?.Study?.Spelling, row.Value!);
        }
    }

    public IEnumerator<Row<T>> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
