using MathNet.Numerics;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Potthoff and Whittinghill's check that a study's events fall among its periods as their expected counts do.</summary>
internal static class Overdispersion
{
    private const double WarnAt = 0.001;

    public static DispersionCheck? Check(Design design, List<Point> totals)
    {
        if (design.Model == Model.Binomial)
        {
            return null;
        }

        var periods = totals.Zip(
            totals.Prepend(default), (now, before) => new Point(now.Size - before.Size, now.Count - before.Count))
            .Where(period => period.Size > 0).ToList();
        if (InBlocks(periods, 1) is not { } single)
        {
            return null;
        }

        // A baseline that rests on few events is an error common to all periods, which no estimate from within can see.
        var ofBaseline = 1 + (design.Limit / design.HistoricalEvents ?? 0);
        var block = InBlocks(periods, 4);
        var isTested = design.Dispersion == 1;
        var largest = Math.Max(1, Math.Max(single.Estimate, block?.Estimate ?? 1));
        return new(
            single.Estimate, isTested ? single.P : null, block?.Estimate, isTested ? block?.P : null,
            largest * ofBaseline,
            isTested && (single.P <= WarnAt || block?.P <= WarnAt));
    }

    /// <returns>Null with fewer than 5 cells or 10 events.</returns>
    private static (double Estimate, double P)? InBlocks(List<Point> periods, int block)
    {
        var size = periods.Sum(period => period.Size);
        double n = periods.Sum(period => period.Count);
        var cells = Cells(periods, block, least: (1 - 1e-12) * block / 4 * size / periods.Count);
        var k = cells.Count;
        var pairs = n * (n - 1);
        if (k < 5 || n < 10)
        {
            return null;
        }

        // U is 0 on average, and is taken as a chi-square with its first three moments.
        var u = cells.Sum(cell => cell.Count * (cell.Count - 1.0) * size / cell.Size) - pairs;
        var variance = 2 * pairs * (k - 1);
        var third = 4 * pairs * (cells.Sum(cell => size / cell.Size) - (3 * k) + 2 + (2 * (n - 2) * (k - 1)));
        var freedom = 8 * Math.Pow(variance, 3) / (third * third);
        var statistic = freedom + (u * Math.Sqrt(2 * freedom / variance));
        return (
            1 + (u / ((n - 1) * (k - 1))),
            statistic > 0 ? SpecialFunctions.GammaUpperRegularized(freedom / 2, statistic / 2) : 1);
    }

    private static List<Point> Cells(List<Point> periods, int block, double least)
    {
        List<Point> cells = [];
        Point open = default;
        var length = 0;
        foreach (var period in periods)
        {
            open = Sum(open, period);
            length++;
            if (length >= block && open.Size >= least)
            {
                cells.Add(open);
                open = default;
                length = 0;
            }
        }

        return cells is [.. var closed, var last] ? [.. closed, Sum(last, open)] : [];

        static Point Sum(Point one, Point other) => new(one.Size + other.Size, one.Count + other.Count);
    }
}
