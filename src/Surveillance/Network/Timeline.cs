using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>A study's totals after one period.</summary>
/// <param name="Size">In the limit's units.</param>
/// <param name="Count">Events, or cases.</param>
/// <param name="MixtureLlr">Binomial only: the evidence that counts if its ratio varies.</param>
/// <param name="PooledLlr">Binomial only: the evidence that is calibrated if its ratio varies a little.</param>
public readonly record struct Point(double Size, long Count, double MixtureLlr = 0, double PooledLlr = 0);

/// <summary>Today's counted data, period by period, as if they had come on time.</summary>
internal sealed record Timeline(List<Point> Points, double Evidence, bool RatioVaries)
{
    public static Timeline Of(StudyState state)
    {
        // A running total that a later one took back was never true.
        var all = Totals(state, null);
        var points = new List<Point>();
        for (var index = all.Count - 1; index >= 0; index--)
        {
            if (points is not [.., var later] || (all[index].Size <= later.Size && all[index].Count <= later.Count))
            {
                points.Add(all[index]);
            }
        }

        points.Reverse();
        var design = state.Design;
        if (state.Counted.Total.Ratios.All(ratio => ratio == design.Ratio))
        {
            return new(points, Statistics.Evidence.LargestLlr(design, points.Select(one => (one.Size, one.Count))), false);
        }

        var tested = points.Take(points.Count(point => point.Size < design.Limit) + 1);
        return new(points, tested.Select(point => point.MixtureLlr).Append(0).Max(), true);
    }

    /// <summary>The totals after each period, or after each up to <paramref name="through"/>.</summary>
    public static List<Point> Totals(StudyState state, Period? through)
    {
        Dictionary<Period, Counts> added = [];
        foreach (var series in state.Counted.Sources.Values)
        {
            Counts before = default;
            foreach (var entry in series.Entries)
            {
                var own = entry.IsRunningTotal ? entry.Counts - before : entry.Counts;
                added[entry.Period] = added.GetValueOrDefault(entry.Period) + own;
                before += own;
            }
        }

        var points = new List<Point>(state.Summary?.Points ?? []);
        var total = default(Counts);
        foreach (var period in added.Keys.Order().TakeWhile(period => !(period > through)))
        {
            total += added[period];
            if (!(period <= state.Summary?.Through))
            {
                points.Add(PointOf(state.Design, total));
            }
        }

        return points;
    }

    private static Point PointOf(Design design, Counts total)
    {
        var size = Exact.ToDouble(total.SampleSize);
        if (design.Model != Model.Binomial)
        {
            return new(size, total.Observed);
        }

        var sample = total.ToSample(design.Model);
        return new(
            size, total.Observed, Statistics.Evidence.MixtureLlr(design, sample, total.Observed),
            Statistics.Evidence.PooledLlr(design, sample, total.Observed));
    }
}
