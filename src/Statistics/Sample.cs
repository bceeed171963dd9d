namespace Sequential.Statistics;

/// <summary>All that a look has seen so far, apart from the count that is tested. It is immutable.</summary>
public sealed class Sample
{
    /// <summary>Whole numbers are exact in a double up to here.</summary>
    internal const double MaxSize = 1e15;

    private Sample(double size, (double Ratio, long Events)[]? byRatio)
    {
        Size = size;
        ByRatio = byRatio;
    }

    /// <summary>The cumulative size in the units of the limit: expected events, or cases plus controls.</summary>
    public double Size { get; }

    /// <summary>Binomial only: the events of each ratio that has any, in rising order of ratio.</summary>
    internal (double Ratio, long Events)[]? ByRatio { get; }

    /// <summary>The sample of a Poisson or conditional study.</summary>
    /// <param name="expected">The cumulative expected count at baseline risk, from 0 to 1e15.</param>
    public static Sample Expected(double expected) =>
        expected is >= 0 and <= MaxSize
            ? new Sample(expected, null)
            : throw new ArgumentOutOfRangeException(nameof(expected), expected, "The expected count must be from 0 to 1e15.");

    /// <summary>The sample of a binomial study.</summary>
    /// <param name="byRatio">The cumulative cases plus controls for each matching ratio. Repeated ratios are added up.</param>
    public static Sample Events(IEnumerable<(double Ratio, long Events)> byRatio)
    {
        ArgumentNullException.ThrowIfNull(byRatio);
        var merged = new List<(double Ratio, long Events)>();
        var size = 0.0;
        foreach (var (ratio, events) in byRatio.OrderBy(group => group.Ratio))
        {
            size += events;
            if (ratio is not (>= 1e-30 and <= 1e30) || events < 0 || size > MaxSize)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(byRatio), (ratio, events), "Ratios must be from 1e-30 to 1e30, and events from 0 to 1e15 in all.");
            }

            if (merged.Count > 0 && merged[^1].Ratio == ratio)
            {
                merged[^1] = (ratio, merged[^1].Events + events);
            }
            else if (events > 0)
            {
                merged.Add((ratio, events));
            }
        }

        return new Sample(size, [.. merged]);
    }

    internal static void Check(Design design, Sample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        if (design.Model == Model.Binomial != sample.ByRatio is not null)
        {
            throw new ArgumentException("A binomial design takes Sample.Events, and the others Sample.Expected.", nameof(sample));
        }
    }

    internal static void Check(Design design, Sample sample, long observed)
    {
        ArgumentNullException.ThrowIfNull(design);
        Check(design, sample);
        ArgumentOutOfRangeException.ThrowIfNegative(observed);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(observed, (long)(sample.ByRatio is null ? MaxSize : sample.Size));
    }

    /// <summary>The statistic that is both tested and reported. With one ratio, it is the solver's to the last bit.</summary>
    internal double Llr(Design design, long observed)
    {
        if (ByRatio is { Length: not 1 })
        {
            return Size == 0 ? 0 : new MatchedEvents(ByRatio).Llr(observed, design.NullRr, design.Tails);
        }

        var process = ByRatio is [var only] ? new BinomialProcess(design.NullRr / only.Ratio) : CountProcess.UnderNull(design);
        return (design.Tails == Tails.Lower ? 0 : process.Llr(Size, observed))
            + (design.Tails == Tails.Upper ? 0 : process.LowerLlr(Size, observed));
    }

    /// <summary>The events that this sample adds to an earlier one. Null if it has fewer at some ratio.</summary>
    internal (double Ratio, long Events)[]? Since(Sample? earlier)
    {
        var before = earlier?.ByRatio ?? [];
        var next = 0;
        List<(double Ratio, long Events)> added = [];
        foreach (var (ratio, events) in ByRatio ?? [])
        {
            var more = events;
            if (next < before.Length && before[next].Ratio == ratio)
            {
                more -= before[next++].Events;
            }

            if (more != 0)
            {
                added.Add((ratio, more));
            }
        }

        return next < before.Length || added.Exists(group => group.Events < 0) ? null : [.. added];
    }

    /// <summary>This sample, grown to <paramref name="size"/> at the design's ratio.</summary>
    internal Sample GrownTo(double size, Design design) =>
        design.Ratio is { } ratio ? Events([.. ByRatio ?? [], (ratio, (long)(size - Size))]) : Expected(size);
}
