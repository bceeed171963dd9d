namespace Sequential.Statistics.Monitoring;

/// <summary>The null distribution of the count at a new look, before its thresholds apply: one step of the recursion.</summary>
internal sealed class Forecast
{
    private readonly Sample _sample;
    private readonly Band? _counts;
    private readonly Func<long, double> _from;

    /// <param name="design">Gives the model and the null.</param>
    /// <param name="survivors">Null to count every path, signalled or not, which can only overstate the alpha spent.</param>
    /// <param name="sample">The new look's sample, which is larger than that of the survivors.</param>
    public Forecast(Design design, Survivors? survivors, Sample sample)
    {
        // After a revision that took events from one ratio, the earlier count is no part of this one.
        var since = sample.Since(survivors?.Sample);
        if (since is null)
        {
            survivors = null;
        }

        _sample = sample;
        var start = survivors is null ? Band.AtZero() : Band.Of(survivors.Low, survivors.Mass);
        var from = survivors?.Sample.Size ?? 0;
        var process = CountProcess.UnderNull(design);
        var scratch = new Band();

        // Binomial events can differ in their ratios, which the design's process knows nothing of.
        var all = sample.ByRatio is null ? null : new MatchedEvents(sample.ByRatio);
        var added = sample.ByRatio is null ? null : new MatchedEvents(since ?? sample.ByRatio);
        var whole = process.Between(0, sample.Size, 0);
        Mean = (long)(all?.Mean(design.NullRr) ?? whole.Mean);
        if ((all?.Variance(design.NullRr) ?? whole.Variance) <= design.CarriedVariance)
        {
            Process step = added is null ? process : new MatchedProcess(new() { [sample.Size] = added }, design.NullRr);
            _counts = new();
            step.Advance(start, from, sample.Size, _counts, scratch);
            _from = _counts.MassFrom;
            Added = since;
            return;
        }

        // Only a look past the limit is this large, and there the tails are all that is needed.
        _from = process is ConditionalProcess conditional
            ? count => conditional.Tail(start, from, sample.Size, count, scratch)
            : new FourierTail(start, added?.Increments(design.NullRr) ?? [process.Between(from, sample.Size, 0)]).From;
    }

    /// <summary>Binomial: the events since the survivors' sample. Null if some were taken away, or paths were not kept.</summary>
    public (double Ratio, long Events)[]? Added { get; }

    /// <summary>Roughly the expected count, as a place to start searching.</summary>
    public long Mean { get; }

    /// <summary>The chance of arriving without a signal, and not passing a gate.</summary>
    public double Outside(Gate gate)
    {
        var above = gate.Threshold < CountSearch.Unbounded ? _from(gate.Threshold) : 0;
        if (gate.Floor < 0)
        {
            return above;
        }

        return above + (_counts?.MassBelow(gate.Floor + 1) ?? Math.Max(0, _from(0) - _from(gate.Floor + 1)));
    }

    /// <summary>The paths that pass it; null after a look too large to keep them. Call it last.</summary>
    public Survivors? Inside(Gate gate)
    {
        if (_counts is null)
        {
            return null;
        }

        gate.Apply(_counts);
        return new Survivors(_sample, _counts.Low, _counts.Mass.ToArray());
    }
}
