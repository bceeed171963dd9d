namespace Sequential.Statistics.Solver;

/// <summary>
/// One tail of a test, in terms of a score that rises with the evidence: the count, or for the lower tail its negative. A look
/// signals at or above a threshold in that score, so one set of rules serves both tails.
/// </summary>
/// <param name="design">It has one tail.</param>
internal sealed class Side(Design design)
{
    public Design Design => design;

    public bool IsLower { get; } = design.Tails == Tails.Lower;

    public CountProcess Null { get; } = CountProcess.UnderNull(design);

    /// <summary>A protocol's own counts, if they set the thresholds.</summary>
    public IReadOnlyList<long?>? OwnCounts => design.Thresholds ?? design.LowerThresholds;

    /// <summary>Turns a count into its score, or a score into its count.</summary>
    public long Mirror(long value) => IsLower ? -value : value;

    /// <summary>The least score that M allows to signal. In the lower tail M counts controls, where there are any.</summary>
    public long Least(double size)
    {
        if (!IsLower)
        {
            return design.MinEvents;
        }

        return design.Model == Model.Binomial ? design.MinEvents - (long)size : -CountSearch.Unbounded;
    }

    /// <summary>The highest score that is possible. A threshold above it cannot signal.</summary>
    public long Most(double size) => IsLower ? 0 : Null.MostEvents(size);

    public double Llr(double size, long score) => IsLower ? Null.LowerLlr(size, -score) : Null.Llr(size, score);

    /// <summary>The least score that signals under a critical value.</summary>
    public long Threshold(double size, double value, long hint) =>
        CountSearch.Least(Least(size), Most(size), hint, score => Llr(size, score) >= value);

    /// <summary>The probability of a score or more.</summary>
    public double Tail(Band counts, long score) => IsLower ? counts.MassBelow(1 - score) : counts.MassFrom(score);

    /// <summary>A threshold in the score, as the two counts that a step holds.</summary>
    public Gate Gate(long? score) => score switch
    {
        null => Solver.Gate.Open,
        { } threshold when IsLower => Solver.Gate.Open with { Floor = -threshold },
        { } threshold => Solver.Gate.Open with { Threshold = threshold },
    };
}

/// <summary>What a look lets through: the counts above <paramref name="Floor"/> and below <paramref name="Threshold"/>.</summary>
internal readonly record struct Gate(long Floor, long Threshold)
{
    public static Gate Open { get; } = new(-1, CountSearch.Unbounded);

    public Gate And(Gate other) => new(Math.Max(Floor, other.Floor), Math.Min(Threshold, other.Threshold));

    /// <summary>Leaves the paths that have not signalled.</summary>
    public void Apply(Band counts)
    {
        counts.DropFrom(Threshold);
        counts.DropBelow(Floor + 1);
        counts.Trim();
    }
}
