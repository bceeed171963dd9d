namespace Sequential.Files;

/// <summary>How a field's value comes from the cells of a row.</summary>
internal enum Combination
{
    /// <summary>It is one cell.</summary>
    Single,

    /// <summary>It is a name made of several, as in <c>period=year+week</c>.</summary>
    Joined,

    /// <summary>It is the sum of several, as in <c>doses=first+second</c>.</summary>
    Added,

    /// <summary>Each of several makes a row of its own, as in <c>rate=men|women</c>.</summary>
    Stacked,
}

/// <summary>The cells of a header that name a field.</summary>
internal sealed record Placement(int[] Cells, Combination Combination = Combination.Single);

/// <summary>Where a field is in a row. A joined value is put after the row's own cells.</summary>
internal sealed record Column(Field Field, int Index, string Header, int[] Cells)
{
    public Combination Combination { get; init; }

    /// <summary>Each of its cells as a column of its own, if they are added or stacked.</summary>
    public IReadOnlyList<Column> Parts { get; init; } = [];
}
