using static Sequential.Statistics.DesignRules;

namespace Sequential.Statistics;

/// <summary>What makes a design's spending shape, tails and own thresholds valid.</summary>
internal static class BoundaryRules
{
    private const long LargestThreshold = 1_000_000_000;

    public static void Check(Design design)
    {
        Require(Enum.IsDefined(design.Spending), "spending", "The shape must be power, wald, obrien-fleming, pocock or table.");
        Require(design.Spending == Spending.Power || design.Boundary == Boundary.Spending,
            design.SpendingTable is null ? "spending" : "spendingTable", "A shape applies only to a spending boundary.");
        Require(design.Spending == Spending.Table == design.SpendingTable is not null,
            "spendingTable", "The shape 'table' needs a table, and no other shape takes one.");
        Require(Enum.IsDefined(design.Tails), "tails", "The tails must be upper, lower or two.");
        Require(design.Tails == Tails.Two || design.LowerAlpha is null, "lowerAlpha", "Alpha is split only between two tails.");
        Require(design.LowerAlpha is not { } lower || Math.Min(lower, design.Alpha - lower) >= 5e-8,
            "lowerAlpha", "The lower tail's part of alpha must be above 0 and below alpha, by at least 5e-8.");
        Require(design.Bias is null || design is { Tails: Tails.Upper, HasOwnThresholds: false },
            "biasMean", "A bias applies only to the upper tail of a flat boundary.");
        CheckTable(design, design.SpendingTable);
        if (design.HasOwnThresholds)
        {
            CheckThresholds(design);
        }
    }

    private static void CheckTable(Design design, IReadOnlyList<SpendingPoint>? table)
    {
        const string Field = "spendingTable";
        Require(table is null or { Count: > 0 and <= 100_000 }, Field, "A spending table has from 1 to 100,000 points.");
        var before = new SpendingPoint(0, 0);
        foreach (var point in table ?? [])
        {
            Require(point is not null, Field, "Each point needs a size and an alpha.");
            if (!(point.Size > before.Size && point.Size <= design.Limit))
            {
                throw DesignException.Of(
                    Field, "Size {0} must be above {1} and at most the limit, {2}.", point.Size, before.Size, design.Limit);
            }

            if (!(point.Alpha >= before.Alpha && point.Alpha <= design.Alpha))
            {
                throw DesignException.Of(
                    Field, "The alpha by size {0} is {1}. It counts all that is spent by then, so it must be from {2} to {3}.",
                    point.Size, point.Alpha, before.Alpha, design.Alpha);
            }

            before = point;
        }
    }

    private static void CheckThresholds(Design design)
    {
        var upper = design.Thresholds;
        var lower = design.LowerThresholds;
        Require(design.Boundary == Boundary.Flat, "boundary", "Own thresholds take the place of a boundary. Leave it out.");
        Require(design.Delay == 0, "delay", "Own thresholds take no delay. Give 'none' for a look that cannot signal.");
        Require(design.GroupSizes is not null || design.Model == Model.Binomial,
            "groupSizes", "Own thresholds are for planned looks: give their group sizes.");
        Require(
            (upper, lower, design.Tails) is (null, _, Tails.Lower) or (_, null, Tails.Upper) or (not null, not null, Tails.Two),
            "tails", "The upper tail needs thresholds, the lower one needs lower thresholds, and neither takes the other's.");
        CheckCounts(design, upper, "thresholds", least: 1);
        CheckCounts(design, lower, "lowerThresholds", least: 0);
        if (upper?.Zip(lower ?? []).ToList().FindIndex(look => look.Second >= look.First) is >= 0 and var crossed)
        {
            throw DesignException.Of("lowerThresholds", "At look {0} the lower threshold must be below the upper.", crossed + 1);
        }
    }

    private static void CheckCounts(Design design, IReadOnlyList<long?>? counts, string field, int least)
    {
        if (counts is not null && counts.Count != LookPlan.Count(design))
        {
            throw DesignException.Of(
                field, "There are {0:N0} of them and {1:N0} planned looks. Give one for each.", counts.Count,
                LookPlan.Count(design));
        }

        if (counts?.Any(count => count < least || count > LargestThreshold) == true)
        {
            throw DesignException.Of(field, "Each must be a count from {0} to {1:N0}, or none.", least, LargestThreshold);
        }
    }
}
