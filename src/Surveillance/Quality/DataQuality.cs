namespace Sequential.Surveillance;

/// <summary>Compares each site's extraction with its own past and with the other sites, before a cycle is tested.</summary>
/// <remarks>A rise is judged given the network's totals, so an excess that all sites share flags none of them.</remarks>
public static class DataQuality
{
    /// <summary>A bound on the chance that any share in a clean cycle is flagged.</summary>
    private const double FalseFlags = 0.05;

    /// <summary>Each site has a test for a jump, one for a drop and one for late events.</summary>
    private const int TestsPerSite = 3;

    /// <summary>A site cannot vouch for its own extraction.</summary>
    public static Refusal OnlyAnalystsAccept { get; } =
        Refusal.Forbidden("accepted", "Only an analyst can accept a flagged extraction, and not by queue.");

    /// <summary>The flags of every cycle that these studies have changes of, with one for each site and check.</summary>
    public static List<QualityFlag> Flags(IEnumerable<StudyChanges> studies)
    {
        var cycles =
            from study in studies
            from cycle in study.Changes.GroupBy(change => change.Cycle)
            group study with { Changes = [.. cycle] } by cycle.Key into cycle
            orderby cycle.Key
            select cycle;
        return [.. cycles.SelectMany(cycle => Flags(cycle.Key, OutcomePool.Of([.. cycle])))];
    }

    /// <summary>Whether a flag stops a strict import: nobody has accepted it, and the import would have it tested.</summary>
    public static Func<QualityFlag, bool> HoldsBack(IEnumerable<StudyChanges> imported)
    {
        var counted = imported.SelectMany(study => study.Counted).Select(change => (KeyOf(change.Site), change.Cycle))
            .ToHashSet();
        return flag => flag.AcceptedBecause is null && counted.Contains((KeyOf(flag.Site), flag.Cycle));
    }

    internal static string KeyOf(string? site) => site is null ? "" : Name.Fold(site);

    private static IEnumerable<QualityFlag> Flags(DateOnly cycle, List<OutcomePool> pools)
    {
        var level = FalseFlags / (TestsPerSite * pools.Sum(pool => pool.Sites.Count));
        var flags =
            from pool in pools
            from found in Falls.In(pool).Concat(Rises.In(pool, level))
            select new QualityFlag(found.Site.Name, cycle, found.Check, pool.Outcome, found.Words)
            {
                AcceptedBecause = found.Site.AcceptedBecause,
            };

        // The widest pool comes first, and speaks for those within it.
        return flags
            .GroupBy(flag => (KeyOf(flag.Site), flag.Check))
            .Select(same => same.First() with
            {
                OtherOutcomes = same.First().Outcome is null ? 0 : same.DistinctBy(flag => flag.Outcome).Count() - 1,
            })
            .OrderBy(flag => KeyOf(flag.Site), StringComparer.Ordinal)
            .ThenBy(flag => flag.Check);
    }
}

/// <summary>What one check found at one site.</summary>
internal sealed record QualityFinding(PooledSite Site, QualityCheck Check, string Words);
