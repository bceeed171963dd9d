namespace Sequential.Counting;

/// <summary>Names the strata: every age group and sex, with each combination of traits that someone at the site has.</summary>
internal static class Strata
{
    /// <summary>Far above real use. More would hold a person or two each, and so be about single people.</summary>
    public const int Most = 1_000;

    private const string Unknown = "U";

    public static void OfPeople(Workspace workspace, Population population)
    {
        var seen =
            workspace.Rows($"SELECT DISTINCT traits, sex FROM people WHERE birth IS NOT NULL ORDER BY ALL LIMIT {10 * Most}")
            .ToLookup(row => $"{row[0]}", row => $"{row[1]}");
        var cells =
            from age in population.AgeGroups.DefaultIfEmpty("").Index()
            from sex in (string[])["F", "M", Unknown]
            from traits in seen.Select(sexes => sexes.Key).DefaultIfEmpty("")
            select new Cell(age.Index, sex, traits, NameOf(population, age.Item, sex, traits.Split(TableLoader.TraitSeparator)))
            {
                IsVacant = sex == Unknown && !seen[traits].Contains(Unknown),
            };
        Write(workspace, [.. cells]);
    }

    /// <summary>A case list names its own.</summary>
    public static void OfCaseList(Workspace workspace)
    {
        var names = workspace.Values<string>(
            $"SELECT stratum FROM site.cases UNION SELECT stratum FROM site.doses ORDER BY ALL LIMIT {10 * Most}");
        var blank = names.Count > 1 ? Unknown : "";
        Write(workspace, [.. names.DefaultIfEmpty("").Select(name => new Cell(0, "", name, name.Length > 0 ? name : blank))]);
    }

    public static string NameOf(Population population, string age, string sex, IEnumerable<string> traits)
    {
        var rest = new Queue<string>(traits);
        return string.Join(' ', population.Strata.Select(part => part switch
        {
            Needs.AgePart => age,
            Needs.SexPart => sex,
            _ => rest.TryDequeue(out var trait) && trait.Length > 0 ? trait : Unknown,
        }));
    }

    private static void Write(Workspace workspace, List<Cell> cells)
    {
        if (cells.Exists(cell => cell.Name.Length > 0 && !Name.TryParse(cell.Name, out _, out _)))
        {
            throw new CountRefusedException(
                "strata", $"A stratum's name is longer than {Name.MaxLength} characters, or has one that cannot be printed.");
        }

        // Studies take names that differ only in case for one stratum.
        var strata = cells.GroupBy(cell => Name.Fold(cell.Name)).Index().ToList();
        if (strata.Count > Most)
        {
            throw new CountRefusedException(
                "strata", FormattableString.Invariant($"There are more than {Most:N0} strata. Use columns with fewer values."));
        }

        workspace.Append(
            "strata",
            from stratum in strata
            select new object?[] { stratum.Index, stratum.Item.First().Name, stratum.Item.All(cell => cell.IsVacant) });
        workspace.Append(
            "stratum_of",
            from stratum in strata
            from cell in stratum.Item
            select new object?[] { cell.Band, cell.Sex, cell.Traits, stratum.Index });
    }

    private sealed record Cell(int Band, string Sex, string Traits, string Name)
    {
        public bool IsVacant { get; init; }
    }
}
