namespace Sequential.Statistics.Solver;

/// <summary>The limits that a search may propose, numbered in rising order. Each survives being printed and typed in.</summary>
internal sealed class LimitGrid
{
    private readonly decimal _unit;
    private readonly int _digits;

    private LimitGrid(decimal unit, int digits)
    {
        _unit = unit;
        _digits = digits;
    }

    public double this[long index]
    {
        get
        {
            if (_digits == 0)
            {
                return (double)(index * _unit);
            }

            // Index 0 is 1e-9. Dividing by an exact power of ten gives the double nearest to the decimal.
            var (decade, place) = Math.DivRem(index, PerDecade);
            return ((PerDecade / 9) + place) / Math.Pow(10, _digits + 8 - decade);
        }
    }

    private long PerDecade => 9 * (long)Math.Pow(10, _digits - 1);

    public static LimitGrid MultiplesOf(double unit) => new((decimal)unit, 0);

    /// <summary>Whole numbers for a binomial design, and otherwise numbers of so many significant digits (7 or more).</summary>
    public static LimitGrid Of(Design design, int digits) => design.Model == Model.Binomial ? MultiplesOf(1) : new(0, digits);

    /// <summary>The index of the least limit that is <paramref name="size"/> or more.</summary>
    public long AtLeast(double size) =>
        _digits == 0
            ? CountSearch.Least(1, CountSearch.Unbounded, (long)(size / (double)_unit), index => this[index] >= size)
            : CountSearch.Least(0, 15 * PerDecade, 0, index => this[index] >= size);

    /// <summary>The index of the greatest limit that the design's size limits allow.</summary>
    public long Last(Design design)
    {
        var largest = DesignRules.LargestLimit(design);
        if (design.GroupSizes is [var size])
        {
            largest = Math.Min(largest, (double)((decimal)size * DesignRules.MostLooks(design)));
        }

        var index = AtLeast(largest);
        return this[index] > largest ? index - 1 : index;
    }

    /// <summary>The first index from <paramref name="first"/> whose limit passes, or null. It tries small ones first.</summary>
    public long? Least(long first, long last, Func<double, bool> passes)
    {
        var low = first;
        var high = first;
        while (low <= last)
        {
            if (passes(this[high]))
            {
                return Bisect(low, high, passes);
            }

            low = high + 1;
            high = Math.Min(last, AtLeast(2 * this[high]));
        }

        return null;
    }

    /// <summary>The first index from <paramref name="low"/> that passes, given that <paramref name="high"/> does.</summary>
    private long Bisect(long low, long high, Func<double, bool> passes)
    {
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (passes(this[middle]))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return high;
    }
}
