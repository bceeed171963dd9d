namespace Sequential.Files;

/// <summary>Finds the cells of a header by name.</summary>
internal sealed class HeaderCells(string[] texts)
{
    private readonly ILookup<string, int> _byKey = texts.Index().ToLookup(cell => Field.KeyOf(cell.Item), cell => cell.Index);

    public string[] Texts => texts;

    public IEnumerable<int> WithKey(string key) => _byKey[key];

    /// <summary>The exact spelling wins, so that <c>--column</c> can choose between "Observed" and "observed".</summary>
    public int[] Named(string name)
    {
        var alike = _byKey[Field.KeyOf(name)].ToArray();
        var exact = Array.FindAll(alike, cell => texts[cell] == name);
        return exact.Length > 0 ? exact : alike;
    }

    /// <summary>The cells of a list of names, or null unless each names one cell, and none the same.</summary>
    public int[]? EachNamed(string names, char separator)
    {
        var cells = names.Split(separator, StringSplitOptions.TrimEntries).Select(Only).ToList();
        return cells.Contains(null) || cells.Distinct().Count() < cells.Count ? null : [.. cells.OfType<int>()];
    }

    /// <summary>The cells from one to another, as in <c>0-4..85+</c>, or null.</summary>
    public int[]? InRange(string range) =>
        range.Split("..", StringSplitOptions.TrimEntries).Select(Only).ToList() is [{ } first, { } last] && first < last
            ? [.. Enumerable.Range(first, last - first + 1)]
            : null;

    private int? Only(string name) => name.Length > 0 && Named(name) is [var only] ? only : null;
}
