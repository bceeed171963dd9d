namespace Sequential.Statistics.Solver;

/// <summary>Where the looks of a design fall, when it is not monitored continuously.</summary>
internal static class LookPlan
{
    /// <summary>A sum this close to the limit (relatively) has reached it: three thirds make a whole.</summary>
    public const double Slack = 1e-12;

    /// <summary>Binomial data are seen event by event at best, and a delay as long as the limit leaves one look.</summary>
    public static bool Exists(Design design) =>
        design.GroupSizes is not null || design.Model == Model.Binomial || design.Delay == design.Limit;

    /// <summary>The number of looks, those before the delay included.</summary>
    public static double Count(Design design) => design.GroupSizes switch
    {
        null => design.Model == Model.Binomial ? design.Limit : 1,
        [var size] => Math.Ceiling(design.Limit / size * (1 - Slack)),
        var sizes => sizes.Count,
    };

    /// <summary>The cumulative size at each look that tests. Sums are decimal, as they are in a live study.</summary>
    public static double[] Sizes(Design design)
    {
        var looks = new double[(int)Count(design)];
        var groups = design.GroupSizes;
        var total = 0m;
        var tested = 0;
        for (var i = 0; i < looks.Length - 1; i++)
        {
            var size = groups is null ? i + 1 : (double)(total += (decimal)groups[groups.Count == 1 ? 0 : i]);
            if (size >= design.Delay && size < design.Limit)
            {
                looks[tested++] = size;
            }
        }

        looks[tested++] = design.Limit;
        return tested == looks.Length ? looks : looks[..tested];
    }
}
