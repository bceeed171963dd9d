namespace Sequential.Statistics.Monitoring;

/// <summary>The null distribution of the count at a new look, before its threshold applies: one step of the recursion.</summary>
internal sealed class Forecast
{
    private readonly Sample _sample;
    private readonly Band? _counts;

    /// <param name="design">Gives the model and the null.</param>
    /// <param name="survivors">Null to count every path, signalled or not, which can only overstate the alpha spent.</param>
    /// <param name="sample">The new look's sample, which is larger than that of the survivors.</param>
    public Forecast(Design design, Survivors? survivors, Sample sample)
    {
        _sample = sample;
        var legs = Legs(design, survivors?.Sample, sample);
        if (legs.Exists(leg => leg.To < leg.From))
        {
            // A revision took events from one ratio, so the earlier count is no part of this one.
            (survivors, legs) = (null, Legs(design, null, sample));
        }

        var counts = survivors is null ? Band.AtZero() : Band.Of(survivors.Low, survivors.Mass);
        var scratch = new Band();
        var (process, from, to) = legs[0];
        if (legs.Sum(leg => leg.Process.Between(0, leg.To, 0).Variance) <= 1.001 * Design.MaxVariance)
        {
            var next = new Band();
            foreach (var leg in legs.Where(leg => leg.To > leg.From))
            {
                counts.Trim();
                leg.Process.Advance(counts, leg.From, leg.To, next, scratch);
                (counts, next) = (next, counts);
            }

            (_counts, Tail) = (counts, counts.MassFrom);
        }
        else if (process is ConditionalProcess conditional)
        {
            // Only a look past the limit is this large, and there the tail is all that is needed.
            Tail = threshold => conditional.Tail(counts, from, to, threshold, scratch);
        }
        else
        {
            Tail = new FourierTail(counts, [.. legs.Select(leg => leg.Process.Between(leg.From, leg.To, 0))]).From;
        }

        Mean = (long)legs.Sum(leg => leg.Process.Between(0, leg.To, 0).Mean);
    }

    /// <summary>The chance of arriving without a signal and with at least a given count.</summary>
    public Func<long, double> Tail { get; }

    /// <summary>Roughly the expected count, as a place to start searching.</summary>
    public long Mean { get; }

    /// <summary>The paths that stay below the threshold; null after a look too large to keep them. Call it last.</summary>
    public Survivors? Below(long? threshold)
    {
        _counts?.DropFrom(threshold ?? long.MaxValue);
        _counts?.Trim();
        return _counts is null ? null : new Survivors(_sample, _counts.Low, _counts.Mass.ToArray());
    }

    /// <summary>The way from one sample to another: one leg, or one for each matching ratio.</summary>
    private static List<Leg> Legs(Design design, Sample? earlier, Sample later)
    {
        if (later.ByRatio is not { } now)
        {
            return [new Leg(CountProcess.UnderNull(design), earlier?.Size ?? 0, later.Size)];
        }

        var before = (earlier?.ByRatio ?? []).ToDictionary(group => group.Ratio, group => group.Events);
        var legs = new List<Leg>();
        foreach (var (ratio, events) in now)
        {
            before.Remove(ratio, out var earlierEvents);
            legs.Add(Of(ratio, earlierEvents, events));
        }

        legs.AddRange(before.Select(withdrawn => Of(withdrawn.Key, withdrawn.Value, 0)));
        return legs;

        Leg Of(double ratio, long from, long to) => new(new BinomialProcess(design.NullRr / ratio), from, to);
    }

    private sealed record Leg(CountProcess Process, double From, double To);
}
