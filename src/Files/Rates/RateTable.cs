namespace Sequential.Files;

/// <summary>Finds a study's rows in a table of rates, and holds their unit against the study's.</summary>
internal sealed class RateTable(IReadOnlyList<Row<PublishedRate>> rows)
{
    private readonly ILookup<string, Row<PublishedRate>> _byName = rows.ToLookup(row => Spellings.Loose(row.Study ?? ""));

    /// <summary>The unit of rates for which none is given.</summary>
    /// <remarks>
    /// Without a risk window, reports may give exposed in whatever the header names, as in thousands of doses. So the header's
    /// unit is taken only beside a window.
    /// </remarks>
    public static string? ImpliedUnit(List<PublishedRate> rates, bool hasWindow) => rates switch
    {
        [{ Heading: { } heading }, ..] => hasWindow ? heading.Unit : null,
        _ when rates.Exists(rate => rate.Events is not null) => PublishedRate.CountedUnit.ToString(),
        _ => null,
    };

    public static string? UnitFault(List<PublishedRate> rates, RateUnit? unit)
    {
        if (unit is null)
        {
            return null;
        }

        if (unit.IsPerDose && rates.Exists(rate => rate.Events is not null))
        {
            return $"The table gives events and person-time, which make no rate {unit}.";
        }

        if (rates is not [{ Heading: { } heading }, ..] || heading.AgreesWith(unit))
        {
            return null;
        }

        var named = heading.Unit ?? FormattableString.Invariant($"per {heading.Per}");
        return $"The rates are said to be {unit}, but their table says {Text.Quote(heading.Words)}, which is {named}. "
            + "Give the table's unit.";
    }

    /// <summary>Those that name the study, or else its outcome, or else nothing.</summary>
    public List<PublishedRate> For(string study, string? outcome) =>
        new[] { study, outcome ?? study, "" }.Select(Named).FirstOrDefault(rates => rates.Count > 0) ?? [];

    /// <param name="name">The study's outcome or name.</param>
    /// <param name="found">Its rows, of which none has a rate.</param>
    public string NoRatesFault(string name, List<PublishedRate> found)
    {
        if (found is [var first, ..])
        {
            return $"The table has no rate above 0 for {Text.Quote(name)}: its first {first.Fault}.";
        }

        var names = rows.Select(row => row.Study ?? "").Distinct().ToList();
        var nearest = Spellings.Nearest(name, names) is { } near ? $" The nearest is {Text.Quote(near)}." : "";
        return $"The table has no rates for {Text.Quote(name)}.{nearest} It has {Listing.Of(names)}.";
    }

    /// <summary>A table that has a name in two spellings may mean two things, so the exact one wins.</summary>
    private List<PublishedRate> Named(string name)
    {
        var alike = _byName[Spellings.Loose(name)].ToList();
        var exact = alike.FindAll(row => Name.Fold(row.Study ?? "") == Name.Fold(name.Trim()));
        return (exact.Count > 0 ? exact : alike).ConvertAll(row => row.Value);
    }
}
