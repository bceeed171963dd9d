using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>Finds a site whose part of the network's added events is out of line with its part of the earlier ones.</summary>
internal static class Rises
{
    /// <summary>In large counts a slight drift is beyond chance too, so the odds must also move by this factor.</summary>
    private const double LeastFactor = 1.5;

    /// <summary>Late events must be this share of a site's earlier ones, and twice what it has ever sent late.</summary>
    private const double LateShare = 0.25;

    /// <summary>With no other site to compare, it takes this many late events, and half as many as the site had.</summary>
    private const int FewestLateAlone = 10;

    /// <param name="pool">The sites.</param>
    /// <param name="level">The chance below which one test flags.</param>
    public static IEnumerable<QualityFinding> In(OutcomePool pool, double level) =>
        pool.Sites.Select(site => LateEvents(site, pool.Sites, level)).OfType<QualityFinding>().Concat(Shares(pool.Sites, level));

    private static QualityFinding? LateEvents(PooledSite site, List<PooledSite> all, double level)
    {
        var late = site.Sum(change => change.LateEvents);
        var before = site.Sum(change => change.EventsBefore);
        if (late <= 0 || late < LateShare * before || late <= 2 * site.Sum(change => change.MostLateEventsBefore))
        {
            return null;
        }

        var isOutOfLine = all.Count == 1
            ? late >= FewestLateAlone && 2 * late >= before
            : ShareOf(site, all, change => change.LateEvents, (_, _) => 1) is { IsHigh: true } share && share.Chance < level;
        if (!isOutOfLine)
        {
            return null;
        }

        return new(site, QualityCheck.LateEvents, Invariant(
            $"it adds {late:N0} events to periods that were complete, where it had {before:N0} in all."));
    }

    /// <summary>One faulty site moves every other's share, so the worst is flagged and the rest are judged without it.</summary>
    private static IEnumerable<QualityFinding> Shares(List<PooledSite> sites, double level)
    {
        var rest = sites.ToList();
        while (rest.Count > 1)
        {
            var outOfLine = rest
                .Select(site => (Site: site, Share: ShareOf(site, rest, Added, GrowthOdds)))
                .Where(one => one.Share.Chance < level && one.Share.MovesBy(LeastFactor))
                .ToList();
            if (outOfLine.Count == 0)
            {
                yield break;
            }

            // Two sites are always as far from each other, so it is the one that is further from its own past.
            var (site, share) = rest.Count == 2
                ? outOfLine.MaxBy(one => Drift(one.Site))
                : outOfLine.MinBy(one => one.Share.LogChance);
            rest.Remove(site);
            yield return new(site, share.IsHigh ? QualityCheck.ShareJumped : QualityCheck.ShareDropped, Invariant(
                $"it has {share.Observed:N0} of the {share.Total:N0} added events, where its past predicts {share.Mean:N1}."));
        }
    }

    private static long Added(SiteChange change) => change.NewEvents + change.RestatedEvents;

    /// <summary>How much faster a site's size grew than that of the others. Null if either has no size to go by.</summary>
    private static double? GrowthOdds(SiteChange site, List<SiteChange> others)
    {
        var othersBefore = others.Sum(change => (double)change.SizeBefore);
        var othersAdded = others.Sum(change => (double)change.SizeAdded);
        if (site.SizeBefore <= 0 || site.SizeAdded <= 0 || othersBefore <= 0 || othersAdded <= 0)
        {
            return null;
        }

        return (double)site.SizeAdded / (double)site.SizeBefore / (othersAdded / othersBefore);
    }

    /// <summary>How far a site's added events are from what its own earlier rate would give, on a log scale.</summary>
    private static double Drift(PooledSite site)
    {
        var predicted = site.ByStudy.Values
            .Where(change => change.SizeBefore > 0)
            .Sum(change => change.EventsBefore * (double)change.SizeAdded / (double)change.SizeBefore);
        return Math.Abs(Math.Log((Math.Max(site.Sum(Added), 0) + 0.5) / (Math.Max(predicted, 0) + 0.5)));
    }

    /// <summary>Each study is a table of its own, so that a real effect of one product moves no site's share.</summary>
    private static AddedShare ShareOf(
        PooledSite site, List<PooledSite> all, Func<SiteChange, long> added, Func<SiteChange, List<SiteChange>, double?> odds)
    {
        AddedShare share = default;
        foreach (var (study, own) in site.ByStudy)
        {
            // A site's first extraction brings its whole history, and has no past to be held against.
            var others = all.Where(other => other != site)
                .Select(other => other.ByStudy.GetValueOrDefault(study))
                .OfType<SiteChange>()
                .Where(change => change.SizeBefore > 0 || change.EventsBefore > 0)
                .ToList();
            if (odds(own, others) is { } ratio)
            {
                share += AddedShare.Of(
                    Math.Max(0, added(own)), own.EventsBefore,
                    others.Sum(change => Math.Max(0, added(change))), others.Sum(change => change.EventsBefore), ratio);
            }
        }

        return share;
    }
}
