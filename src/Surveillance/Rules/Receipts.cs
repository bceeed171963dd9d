namespace Sequential.Surveillance;

/// <summary>Adds up the receipts of a submission's extractions.</summary>
internal static class Receipts
{
    private const int MostWarnings = 100;

    public static Receipt Sum(Receipt one, Receipt other) => new()
    {
        Added = one.Added + other.Added,
        Revised = one.Revised + other.Revised,
        Grown = one.Grown + other.Grown,
        LeftOut = one.LeftOut + other.LeftOut,
        Unchanged = one.Unchanged + other.Unchanged,
        Stale = one.Stale + other.Stale,
        Open = one.Open + other.Open,
        Excluded = one.Excluded + other.Excluded,
        NewSites = [.. one.NewSites, .. other.NewSites],
        NewStrata = [.. one.NewStrata, .. other.NewStrata],
        Warnings = [.. one.Warnings.Concat(other.Warnings).Take(MostWarnings)],
    };
}
