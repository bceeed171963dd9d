namespace Sequential.Statistics;

/// <summary>All that a look has seen so far, apart from the count that is tested. It is immutable.</summary>
public sealed class Sample
{
    /// <summary>Whole numbers are exact in a double up to here.</summary>
    internal const double MaxSize = 1e15;

    private Sample(double size, (double Ratio, long Events)[]? byRatio) => (Size, ByRatio) = (size, byRatio);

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

    /// <summary>The statistic that is both tested and reported. With one ratio, it is the solver's to the last bit.</summary>
    internal double Llr(Design design, long observed) => ByRatio switch
    {
        null => CountProcess.UnderNull(design).Llr(Size, observed),
        [] => 0,
        [var only] => new BinomialProcess(design.NullRr / only.Ratio).Llr(Size, observed),
        _ => new MatchedEvents(ByRatio).Llr(observed, design.NullRr),
    };
}
