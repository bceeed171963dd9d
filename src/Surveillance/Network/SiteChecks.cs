using Sequential.Statistics;
using Cells = System.Collections.Generic.Dictionary<(int Site, double Ratio), (long Count, decimal Size)>;

namespace Sequential.Surveillance;

/// <summary>How one site's events stand against the other sites'.</summary>
/// <param name="Site">Null for the reports that name none.</param>
/// <param name="Own">Its relative risk, with the 95% interval.</param>
/// <param name="Without">The study's without it. Null if it is the only site.</param>
/// <param name="PValue">The chance that any site would take so large a share of each period's events by chance.</param>
public sealed record SiteCheck(string? Site, Estimate Own, Estimate? Without, double? PValue)
{
    /// <summary>Whether that chance is 0.05 or less.</summary>
    public bool Flagged => PValue <= 0.05;
}

/// <summary>Asks whether one site drives a study. Given each period's total, that can be asked at a signal too.</summary>
public static class SiteChecks
{
    /// <param name="state">Made from the whole log.</param>
    public static List<SiteCheck> Of(StudyState state)
    {
        var sites = state.Counted.Sources.GroupBy(source => source.Key.Site, source => source.Value)
            .OrderBy(site => site.Key?.Key, StringComparer.Ordinal).ToList();
        var pools = PoolsOf(sites.Count < 2 ? [] : Periods(sites));
        return [.. sites.Select(Check)];

        SiteCheck Check(IGrouping<Name?, Series> site, int index)
        {
            var design = state.Design;
            var own = site.Aggregate(default(Counts), (sum, series) => sum + series.Total);
            if (sites.Count < 2)
            {
                return new(site.Key?.Spelling, own.ToEstimate(design), null, null);
            }

            var others = state.Counted.Total - own;
            var chance = Math.Min(1, sites.Count * ChanceOfShare(design, pools, index));
            return new(site.Key?.Spelling, own.ToEstimate(design), others.ToEstimate(design), chance);
        }
    }

    public static List<string> Flagged(IEnumerable<SiteCheck> checks) =>
        [.. checks.Where(check => check.Flagged).OrderBy(check => check.PValue)
            .Select(check => check.Site ?? "(unnamed)")];

    /// <summary>The chance that a site would take at least its count of all the pools' events.</summary>
    private static double ChanceOfShare(Design design, List<Pool> pools, int site)
    {
        List<Share> shares = [];
        var count = 0L;
        foreach (var pool in pools)
        {
            var own = pool.Period.GetValueOrDefault((site, pool.Ratio));
            shares.Add(Share.Of(design, pool.Count, own.Size, pool.Size - own.Size));
            count += own.Count;
        }

        return Share.Tail(shares, count);
    }

    private static List<Pool> PoolsOf(List<Cells> periods) =>
    [
        .. from period in periods
           from ratio in period.GroupBy(cell => cell.Key.Ratio, cell => cell.Value)
           let pool = new Pool(period, ratio.Key, ratio.Sum(cell => cell.Count), ratio.Sum(cell => cell.Size))
           where pool is { Count: > 0, Size: > 0 }
           select pool,
    ];

    /// <summary>Each period's own counts. One in which a running total fell is joined to those that it corrects.</summary>
    private static List<Cells> Periods(List<IGrouping<Name?, Series>> sites)
    {
        SortedDictionary<Period, Cells> periods = [];
        foreach (var (index, series) in sites.Index().SelectMany(site => site.Item, (site, series) => (site.Index, series)))
        {
            Cells total = [];
            foreach (var entry in series.Entries)
            {
                var own = entry.IsRunningTotal ? Add(CellsOf(index, entry), total, -1) : CellsOf(index, entry);
                periods[entry.Period] = Add(periods.GetValueOrDefault(entry.Period, []), own, 1);
                Add(total, own, 1);
            }
        }

        List<Cells> joined = [];
        foreach (var cells in periods.Values)
        {
            while (joined is [.., var last] && cells.Any(IsImpossible))
            {
                Add(cells, last, 1);
                joined.RemoveAt(joined.Count - 1);
            }

            joined.Add(cells);
        }

        return joined;

        static bool IsImpossible(KeyValuePair<(int, double Ratio), (long Count, decimal Size)> cell) =>
            cell.Value.Count < 0 || cell.Value.Size < (cell.Key.Ratio > 0 ? cell.Value.Count : 0);
    }

    private static Cells CellsOf(int site, Entry entry) =>
        entry.Groups?.ToDictionary(group => (site, group.Ratio), group => (group.Cases, (decimal)(group.Cases + group.Controls)))
        ?? new() { [(site, entry.Counts.Ratios.FirstOrDefault())] = (entry.Counts.Observed, entry.Counts.SampleSize) };

    private static Cells Add(Cells sum, Cells more, int sign)
    {
        foreach (var (key, (count, size)) in more)
        {
            var before = sum.GetValueOrDefault(key);
            sum[key] = (before.Count + (sign * count), before.Size + (sign * size));
        }

        return sum;
    }

    /// <summary>All the sites' events of one period and ratio, which the check takes as given.</summary>
    private sealed record Pool(Cells Period, double Ratio, long Count, decimal Size);
}
