namespace Sequential.Protocols;

/// <summary>Finds the study that a row's product, dose, outcome and comparator select.</summary>
/// <remarks>
/// A row may also select what the protocol could have but does not, such as a third dose. It then gets the name that such a
/// study would have, and <see cref="Selected"/> says what it is.
/// </remarks>
internal sealed class StudyFinder(Season season)
{
    private readonly Protocol _protocol = season.Protocol;
    private readonly Dictionary<string, ProtocolStudy> _selected = [];

    /// <summary>What a name that <see cref="Find"/> gave stands for.</summary>
    public ProtocolStudy Selected(string study) => _selected[study];

    public Outcome<Name> Find(StudyCells cells)
    {
        var study = cells.Study is { } name ? Named(name) : Select(cells);
        if (study.IsRefused)
        {
            return study.Refusal;
        }

        _selected[study.Value.Name] = study.Value;
        return Name.OfStudy(study.Value.Name);
    }

    private static Outcome<T> Choose<T>(
        string column, string? cell, IReadOnlyList<T> all, Func<T, string> name, Func<T, string> label)
        where T : class
    {
        if (cell is null)
        {
            return all is [var only]
                ? only
                : Refusal.Invalid(column, $"Each row needs its {column}, as the protocol has several.");
        }

        var folded = Name.Fold(cell);
        var found = all.FirstOrDefault(one => Name.Fold(name(one)) == folded)
            ?? (all.Where(one => Name.Fold(label(one)) == folded).ToList() is [var titled] ? titled : null);
        if (found is not null)
        {
            return found;
        }

        return Refusal.Invalid(column, $"The protocol has no {column} {Text.Quote(cell)}.{Nearest.Hint(cell, all.Select(name))} "
            + $"To leave such rows out, give --where {Text.Quote($"{column}!={cell}")}.");
    }

    private Outcome<ProtocolStudy> Named(string name)
    {
        if (season.Find(name) is { } found)
        {
            return found.Study;
        }

        var hint = Nearest.Hint(name, season.Studies.Select(study => study.Name));
        return Refusal.Invalid("study", $"The protocol has no study {Text.Quote(name)}.{hint}");
    }

    private Outcome<ProtocolStudy> Select(StudyCells cells)
    {
        var product = Choose("product", cells.Product, _protocol.Products, one => one.Name, one => one.Label);
        if (product.IsRefused)
        {
            return product.Refusal;
        }

        var outcome = Choose("outcome", cells.Outcome, _protocol.Outcomes, one => one.Name, one => one.Label);
        if (outcome.IsRefused)
        {
            return outcome.Refusal;
        }

        var comparator = ComparatorOf(cells);
        if (comparator.IsRefused)
        {
            return comparator.Refusal;
        }

        var study = new ProtocolStudy(_protocol.Name, product.Value, null, outcome.Value, comparator.Value);
        return WithDose(study, cells.Dose);
    }

    private static Outcome<ProtocolStudy> WithDose(ProtocolStudy study, string? cell)
    {
        var doses = study.Product.Doses;
        if (cell is null)
        {
            if (doses.Contains(null))
            {
                return study;
            }

            return doses is [var only]
                ? study with { Dose = only }
                : Refusal.Invalid("dose", $"Each row of {Text.Quote(study.Product.Name)} needs its dose.");
        }

        if (cell.Equals(ProductReading.AllDoses, StringComparison.OrdinalIgnoreCase))
        {
            return study;
        }

        return ProductReading.ParseDoseNumber(cell) is { } dose
            ? study with { Dose = dose }
            : Refusal.Invalid("dose", $"{Text.Quote(cell)} is not a dose. Give its number, or all.");
    }

    private Outcome<Comparator> ComparatorOf(StudyCells cells)
    {
        if (cells.Comparator is { } cell)
        {
            return Words.Parse<ComparatorKind>(cell) is { } kind
                ? ComparatorOf(kind)
                : Refusal.Invalid("comparator", $"{Text.Quote(cell)} is not known. {Words.Fault<ComparatorKind>()}");
        }

        if (!cells.HasControls)
        {
            return ComparatorOf(ComparatorKind.Historical);
        }

        return _protocol.Comparators.Where(comparator => comparator.Kind != ComparatorKind.Historical).ToList() switch
        {
            [] => ComparatorOf(ComparatorKind.Self),
            [var only] => only,
            _ => Refusal.Invalid("comparator", "A row of cases and controls must say whether it is for self or concurrent."),
        };
    }

    private Comparator ComparatorOf(ComparatorKind kind) =>
        _protocol.Comparators.FirstOrDefault(comparator => comparator.Kind == kind) ?? new() { Kind = kind, Place = new("", 1) };
}
