namespace Sequential.Cli;

/// <summary>Figures in columns, where a run of columns can share a heading above their own.</summary>
internal sealed class Grid<T>(IReadOnlyList<T> rows)
{
    private readonly List<string[]> _groups = [];

    public void Add(string heading, Func<T, string> cell) => Add("", [heading], name => name, (row, _) => cell(row));

    public void Add<TKey>(string over, IEnumerable<TKey> keys, Func<TKey, string> heading, Func<T, TKey, string> cell)
    {
        var columns = keys.Select(key => Aligned([heading(key), .. rows.Select(row => cell(row, key))])).ToList();
        var lines = Enumerable.Range(0, rows.Count + 1).Select(line => string.Join("  ", columns.Select(cells => cells[line])))
            .ToList();
        var width = Math.Max(over.Length, lines[0].Length);
        _groups.Add([over.PadRight(width), .. Aligned([lines[0], new string('-', width), .. lines.Skip(1)])]);
    }

    public override string ToString() => string.Concat(Enumerable.Range(0, rows.Count + 3)
        .Select(line => string.Join("   ", _groups.Select(lines => lines[line])).TrimEnd())
        .Where(line => line.Length > 0)
        .Select(line => line + "\n"));

    private static string[] Aligned(string[] cells)
    {
        var width = cells.Max(cell => cell.Length);
        return Array.ConvertAll(cells, cell => cell.PadLeft(width));
    }
}
