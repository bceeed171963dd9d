namespace Sequential.Files;

/// <summary>The cells by which a row finds its study in a protocol. One that is blank or has no column is null.</summary>
/// <param name="Study">The study's name. With it, the others are not needed.</param>
/// <param name="Product">The vaccine or drug.</param>
/// <param name="Dose">A dose's number, or all.</param>
/// <param name="Outcome">The adverse event.</param>
/// <param name="Comparator">What the events are compared with.</param>
/// <param name="HasControls">Whether the row gives cases and controls.</param>
public readonly record struct StudyCells(
    string? Study, string? Product, string? Dose, string? Outcome, string? Comparator, bool HasControls);

/// <summary>The study of a row. A refusal's field is the column at fault.</summary>
public delegate Outcome<Name> FindStudy(StudyCells cells);

/// <summary>Reads the columns that select a protocol's study, where a plain file has one that names it.</summary>
internal sealed class StudySelection(Field study, FindStudy find)
{
    private static readonly Field Product = new("product");
    private static readonly Field Dose = new("dose");
    private static readonly Field Outcome = new("outcome");
    private static readonly Field Comparator = new("comparator");

    private readonly Dictionary<StudyCells, Outcome<Name>> _found = [];

    public static IReadOnlyList<Field> Fields { get; } = [Product, Dose, Outcome, Comparator];

    public Name? Read(RowCells cells, bool hasControls)
    {
        var selection = new StudyCells(Cell(study), Cell(Product), Cell(Dose), Cell(Outcome), Cell(Comparator), hasControls);
        if (cells.Problems.Count > 0)
        {
            return null;
        }

        if (!_found.TryGetValue(selection, out var found))
        {
            found = find(selection);
            _found[selection] = found;
        }

        if (found.Refusal?.Problems[0] is { } problem)
        {
            var field = Fields.FirstOrDefault(field => field.Name == problem.Field) ?? study;
            if (!cells.HasColumn(field))
            {
                throw FileRefusedException.Invalid(
                    $"The column {field.Header} is missing. {problem.Message} "
                    + $"If it has another header, give --column {field.Header}=HEADER.");
            }

            cells.Refuse(field, problem.Message);
        }

        return found.Value;

        string? Cell(Field field) => cells.Name(field)?.Spelling;
    }
}
