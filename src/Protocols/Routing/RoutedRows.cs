using System.Collections;

namespace Sequential.Protocols;

/// <summary>Some rows of a file, and then the sums that were made of it. A file's rows stay packed until they are read.</summary>
/// <param name="file">All the file's rows.</param>
/// <param name="kept">The indexes of those that have a study.</param>
/// <param name="sums">The rows that were added.</param>
/// <param name="complete">Gives a row what its protocol or its folder knows of it.</param>
internal sealed class RoutedRows(
    IReadOnlyList<Row<Report>> file, List<int> kept, List<Row<Report>> sums, Func<Row<Report>, Row<Report>> complete)
    : IReadOnlyList<Row<Report>>
{
    public int Count => kept.Count + sums.Count;

    public Row<Report> this[int index] => complete(index < kept.Count ? file[kept[index]] : sums[index - kept.Count]);

    public IEnumerator<Row<Report>> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
