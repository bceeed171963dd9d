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
        var (design, periods) = (state.Design, sites.Count < 2 ? [] : Periods(sites));
        var totals = periods.SelectMany(cells => cells.GroupBy(cell => cell.Key.Ratio, (ratio, same) =>
            (cells, ratio, Count: same.Sum(cell => cell.Value.Count), Size: same.Sum(cell => cell.Value.Size))))
            .Where(total => total is { Count: > 0, Size: > 0 }).ToList();
        return [.. sites.Select((site, index) =>
        {
            var own = site.Aggregate(default(Counts), (sum, series) => sum + series.Total);
            var parts = totals.ConvertAll(total => (total, Own: total.cells.GetValueOrDefault((index, total.ratio))));
            var tail = Share.Tail(
                parts.ConvertAll(part => Share.Of(design, part.total.Count, part.Own.Size, part.total.Size - part.Own.Size)),
                parts.Sum(part => part.Own.Count));
            return sites.Count < 2
                ? new SiteCheck(site.Key?.Spelling, own.ToEstimate(design), null, null)
                : new(
                    site.Key?.Spelling, own.ToEstimate(design), (state.Counted.Total - own).ToEstimate(design),
                    Math.Min(1, sites.Count * tail));
        })];
    }

    public static List<string> Flagged(IEnumerable<SiteCheck> checks) =>
        [.. checks.Where(check => check.Flagged).OrderBy(check => check.PValue)
            .Select(check => check.Site ?? "(unnamed)")];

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
}
