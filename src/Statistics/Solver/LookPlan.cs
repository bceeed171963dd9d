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
            total += groups switch
            {
                null => 1,
                [var each] => (decimal)each,
                _ => (decimal)groups[i],
            };
            var size = (double)total;
            if (size >= design.Delay && size < design.Limit)
            {
                looks[tested++] = size;
            }
        }

        looks[tested++] = design.Limit;
        return tested == looks.Length ? looks : looks[..tested];
    }

    /// <summary>The looks that a study of some size still has: the planned ones, or more at the pace of those taken.</summary>
    public static double[] Remaining(Design design, double size, int taken)
    {
        const int Most = 1_000;
        const int WithoutPace = 20;
        if (design.GroupSizes is null)
        {
            var looks = taken == 0 ? WithoutPace : Math.Round((design.Limit - size) / size * taken);
            return Even(design, size, (int)Math.Clamp(looks, 1, Most));
        }

        var planned = Array.FindAll(Sizes(design), later => later > size);
        var stride = 1 + ((planned.Length - 1) / Most);
        return [.. planned.Where((_, look) => (planned.Length - 1 - look) % stride == 0)];
    }

    /// <summary>Equal looks from some size to the limit, as nearly as whole events allow.</summary>
    public static double[] Even(Design design, double size, int looks) =>
    [
        .. Enumerable.Range(1, looks).Select(look => design.Limit - ((design.Limit - size) * (looks - look) / looks))
            .Select(later => design.Model == Model.Binomial ? Math.Ceiling(later) : later)
            .Where(later => later > size).Distinct(),
    ];
}
