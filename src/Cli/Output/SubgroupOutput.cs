namespace Sequential.Cli;

/// <summary>Prints studies by a part of their strata, summed over the other parts.</summary>
internal static class SubgroupOutput
{
    private const int GroupsShown = 30;

    /// <summary>One table of all the studies. A study whose strata lack the part has no rows in it.</summary>
    public static void Print(IReadOnlyList<Study> studies, string part, Format format)
    {
        var found = (
            from study in studies
            from subgroups in study.Subgroups ?? []
            where Name.Fold(subgroups.By) == Name.Fold(part)
            select (Study: study, Subgroups: subgroups)).ToList();
        if (found is [])
        {
            throw Failure.Refused($"--by: Must be {Choices(studies)}");
        }

        var rows = found.SelectMany(one => one.Subgroups.Groups, (one, group) => (one.Study, group));
        StudyColumns.Parts(found[0].Subgroups.By, named: true).Print([.. rows], format);
        (format == Format.Text ? Console.Out : Console.Error).WriteLine(SubgroupWording.Caveat);
    }

    /// <summary>A table for each part, unless the strata have only one, whose table is that by stratum.</summary>
    public static void PrintEach(Study study)
    {
        if (study.Subgroups is not [_, _, ..] all)
        {
            return;
        }

        foreach (var (by, groups) in all.Where(subgroups => subgroups.Groups.Count is > 1 and <= GroupsShown))
        {
            Console.WriteLine();
            StudyColumns.Parts(by, named: false).Print([.. groups.Select(group => (study, group))], Format.Text);
        }
    }

    private static string Choices(IEnumerable<Study> studies)
    {
        var parts = studies.SelectMany(study => study.Subgroups ?? []).Select(subgroups => subgroups.By).Distinct().ToList();
        return parts is []
            ? "look, study, stratum or site. Strata have parts only under a protocol, or with --column stratum=age+sex."
            : $"look, study, stratum, site or a part of the strata: {string.Join(", ", parts)}.";
    }
}
