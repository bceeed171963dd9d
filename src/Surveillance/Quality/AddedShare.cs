namespace Sequential.Surveillance;

/// <summary>A site's added events, beside what they would be if only chance set it apart from the other sites.</summary>
/// <param name="Observed">The site's added events.</param>
/// <param name="Total">Those of all sites.</param>
/// <param name="Mean">What the site's would be on average, given all totals.</param>
/// <param name="Variance">Their variance.</param>
internal readonly record struct AddedShare(long Observed, long Total, double Mean, double Variance)
{
    /// <summary>Beyond terms this small, relative to the largest, a law has no mass that matters.</summary>
    private const double Negligible = 1e-18;

    public bool IsHigh => Observed > Mean;

    /// <summary>A bound on the chance of a count this far from the mean, on this side of it.</summary>
    public double Chance => Math.Exp(LogChance);

    /// <remarks>
    /// The count is a sum of independent trials, since its generating function has only real roots. So both Bennett's
    /// inequality and Chernoff's bound by a Poisson law hold, and the smaller is taken.
    /// </remarks>
    public double LogChance => Variance <= 0
        ? 0
        : -Math.Max(Divergence(Variance + Math.Abs(Observed - Mean), Variance), Divergence(Observed, Mean));

    /// <summary>One study's table of added and earlier events, at a site and at the others.</summary>
    /// <param name="added">The site's added events.</param>
    /// <param name="before">Its earlier events.</param>
    /// <param name="othersAdded">The others' added events.</param>
    /// <param name="othersBefore">Their earlier events.</param>
    /// <param name="odds">
    /// The table's odds ratio if nothing is wrong. With fixed margins, the law is Fisher's noncentral one.
    /// </param>
    public static AddedShare Of(long added, long before, long othersAdded, long othersBefore, double odds)
    {
        var allAdded = added + othersAdded;
        var atSite = added + before;
        var elsewhere = othersAdded + othersBefore;
        var least = Math.Max(0, allAdded - elsewhere);
        var most = Math.Min(allAdded, atSite);

        // The terms are summed outwards from the largest, so that none overflows.
        var mode = Mode();
        var sums = (Mass: 1.0, First: 0.0, Second: 0.0);
        var term = 1.0;
        for (var count = mode + 1; count <= most && term > Negligible; count++)
        {
            Add(count, term *= RatioToPrevious(count));
        }

        term = 1;
        for (var count = mode - 1; count >= least && term > Negligible; count--)
        {
            Add(count, term /= RatioToPrevious(count + 1));
        }

        var offset = sums.First / sums.Mass;
        return new(added, allAdded, mode + offset, (sums.Second / sums.Mass) - (offset * offset));

        double RatioToPrevious(long count) =>
            odds * (atSite - count + 1.0) * (allAdded - count + 1.0) / (count * (double)(elsewhere - allAdded + count));

        void Add(long count, double mass)
        {
            double distance = count - mode;
            sums = (sums.Mass + mass, sums.First + (mass * distance), sums.Second + (mass * distance * distance));
        }

        long Mode()
        {
            var low = least;
            var high = most;
            while (low < high)
            {
                var middle = (low + high + 1) / 2;
                if (RatioToPrevious(middle) >= 1)
                {
                    low = middle;
                }
                else
                {
                    high = middle - 1;
                }
            }

            return low;
        }
    }

    public static AddedShare operator +(AddedShare left, AddedShare right) =>
        new(left.Observed + right.Observed, left.Total + right.Total, left.Mean + right.Mean, left.Variance + right.Variance);

    /// <summary>Whether the odds that an added event is the site's are this many times what they should be, or less.</summary>
    public bool MovesBy(double factor)
    {
        var seen = Observed * (Total - Mean);
        var predicted = Mean * (Total - Observed);
        return seen >= factor * predicted || factor * seen <= predicted;
    }

    private static double Divergence(double count, double mean) =>
        (count > 0 ? count * Math.Log(count / mean) : 0) - count + mean;
}
