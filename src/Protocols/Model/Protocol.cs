namespace Sequential.Protocols;

/// <summary>A season's protocol, checked and with its defaults filled in. <see cref="ProtocolFile"/> reads one.</summary>
public sealed record Protocol
{
    /// <summary>The first part of every study's name.</summary>
    public required string Name { get; init; }

    public string? Title { get; init; }

    /// <summary>The first day on which a dose counts.</summary>
    public required DateOnly Start { get; init; }

    /// <summary>The last day on which a dose counts. Without one, studies end only at their limits.</summary>
    public DateOnly? End { get; init; }

    /// <summary>The last day of every study, in place of the one that follows from <see cref="End"/>.</summary>
    public DateOnly? FollowUntil { get; init; }

    public ReportingPeriod Period { get; init; }

    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>The days that counting waits for late records.</summary>
    public int Lag { get; init; }

    /// <summary>The last day after a dose for which onsets are counted.</summary>
    public required int OnsetDays { get; init; }

    public required Population Population { get; init; }

    public required IReadOnlyList<ProtocolProduct> Products { get; init; }

    public required IReadOnlyList<ProtocolOutcome> Outcomes { get; init; }

    /// <summary>The first is the one that tables lead with.</summary>
    public required IReadOnlyList<Comparator> Comparators { get; init; }

    /// <summary>The options of every study, unless its comparator, product or outcome has its own.</summary>
    public IReadOnlyList<Setting> Design { get; init; } = [];

    /// <summary>The file as it was written.</summary>
    public required string Text { get; init; }

    /// <summary>SHA-256 of the keys and values, in hexadecimal. Comments, quotes and layout do not change it.</summary>
    public required string Hash { get; init; }

    public Comparator? Historical => Comparators.FirstOrDefault(comparator => comparator.Kind == ComparatorKind.Historical);

    /// <summary>One study for each product, dose choice, outcome and comparator, in that order.</summary>
    public IEnumerable<ProtocolStudy> Studies =>
        from product in Products
        from dose in product.Doses
        from outcome in Outcomes
        where outcome.Follows(product)
        from comparator in Comparators
        select new ProtocolStudy(Name, product, dose, outcome, comparator);

    /// <summary>The family of a comparator's studies, such as <c>season-2025/historical</c>.</summary>
    public string FamilyOf(Comparator comparator) => $"{Name}/{comparator.Name}";
}

/// <summary>One option under <c>design</c>, with its value and the place where it was written.</summary>
public sealed record Setting(StudyOption Option, object Value, Place Place);

/// <summary>Where something is written in a protocol.</summary>
/// <param name="Path">Its keys from the top, such as <c>products.alpha.doses</c>.</param>
/// <param name="Line">Its line, from 1.</param>
public sealed record Place(string Path, long Line)
{
    public Problem Problem(string message) => new(Path, message) { Line = Line };
}
