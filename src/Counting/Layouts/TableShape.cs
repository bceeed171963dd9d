namespace Sequential.Counting;

/// <summary>How a column's values are checked, and what they become.</summary>
internal enum ColumnKind
{
    /// <summary>Text that is never rounded. A blank one is empty.</summary>
    Id,
    Text,

    /// <summary>A column of the people that is part of the stratum.</summary>
    Trait,

    /// <summary>Text whose distinct values are compared with the protocol's codes.</summary>
    Code,

    /// <summary>A whole number whose distinct values are compared with the protocol's concepts.</summary>
    Concept,

    /// <summary>A whole number with few distinct values, each of which is checked.</summary>
    Whole,

    /// <summary>A whole number of a vocabulary, which has too many to check.</summary>
    Reference,
    Date,

    /// <summary>A date, or a year with or without its month.</summary>
    BirthDate,
}

/// <summary>A column that counting reads.</summary>
/// <param name="Name">Its name in SQL. Unlike a header, it never comes from a user.</param>
/// <param name="Kind">What it holds.</param>
internal sealed record ColumnShape(string Name, ColumnKind Kind)
{
    /// <summary>The headers that it may have. Messages and <c>--column</c> use the first.</summary>
    public IReadOnlyList<string> Headers { get; init; } = [Name];

    public bool IsRequired { get; init; } = true;

    /// <summary>Whether a date or a whole number may be missing from a row.</summary>
    public bool MayBeBlank { get; init; }

    public int Least { get; init; }

    public int Most { get; init; } = int.MaxValue;

    /// <summary>
    /// A view of the values that are wanted. A table with such columns is read only where one of them has such a value.
    /// </summary>
    public string? Wanted { get; init; }

    public bool IsDate => Kind is ColumnKind.Date or ColumnKind.BirthDate;

    public bool IsSurveyed => IsDate || Kind is ColumnKind.Code or ColumnKind.Concept or ColumnKind.Whole;

    public string Sql => $"\"{Name}\"";

    public ColumnShape Optional() => this with { IsRequired = false, MayBeBlank = true };

    public ColumnShape OrBlank() => this with { MayBeBlank = true };

    public ColumnShape RequiredIf(bool isNeeded) => this with { IsRequired = isNeeded };

    public ColumnShape Or(params string[] headers) => this with { Headers = [.. Headers, .. headers] };
}

/// <summary>What a table's absence means.</summary>
internal enum Need
{
    /// <summary>The count is refused.</summary>
    Required,

    /// <summary>The count is refused only if it has none of the tables with this need.</summary>
    OneForDoses,

    /// <summary>The count goes on, with a warning.</summary>
    Expected,
    Optional,

    /// <summary>It is not read even if it is there.</summary>
    None,
}

/// <summary>A table that counting reads. It becomes the table of this name in the schema <c>site</c>.</summary>
internal sealed record TableShape(string Name, Need Need, IReadOnlyList<ColumnShape> Columns)
{
    public IReadOnlyList<string> Names { get; init; } = [Name];

    /// <summary>Columns of which it needs at least one.</summary>
    public IReadOnlyList<string> OneOf { get; init; } = [];

    /// <summary>The day up to which its records should run, if it is a table of records.</summary>
    public DateOnly? RunsUntil { get; init; }

    /// <summary>Whether it has one row for each person, with the traits that make their stratum.</summary>
    public bool IsOfPeople { get; init; }
}
