namespace Sequential.Files;

/// <summary>The columns of one kind of file.</summary>
/// <param name="Fields">All that it can have.</param>
/// <param name="Missing">Which it still needs, given a test for those that it has.</param>
/// <param name="Applies">Whether a field means anything beside the others. If not, its column is an extra one.</param>
/// <param name="Needs">A sentence that says which it needs.</param>
internal sealed record Schema(
    IReadOnlyList<Field> Fields,
    Func<Predicate<Field>, IEnumerable<Field>> Missing,
    Func<Field, Predicate<Field>, bool> Applies,
    string Needs)
{
    /// <summary>Fields that say one thing in two ways.</summary>
    public IReadOnlyList<Field> Alternatives { get; init; } = [];

    /// <summary>A further sentence for the message that a field is missing, with a space before it.</summary>
    public Dictionary<Field, string> Advice { get; init; } = [];

    /// <summary>The field that takes the headers of stacked columns, unless <c>--column</c> gives them to another.</summary>
    public Field? Labels { get; init; }

    public WideForm? Wide { get; init; }

    /// <summary>Whether a blank label stands for the one above it, as in a printed table.</summary>
    public bool RepeatsLabels { get; init; }

    public bool AreAlternatives(Field one, Field other) => Alternatives.Contains(one) && Alternatives.Contains(other);
}
