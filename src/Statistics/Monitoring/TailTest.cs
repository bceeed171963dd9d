namespace Sequential.Statistics.Monitoring;

/// <summary>One tail of a test in progress, as if it were the only one. Thresholds are in its side's score.</summary>
internal sealed record TailTest
{
    private readonly AlphaBudget _budget;
    private readonly double[]? _planned;

    public TailTest(Design design, double? criticalValue, Spent? amended = null)
    {
        Side = new(design);
        CriticalValue = criticalValue;
        Amended = amended;
        _budget = new(Side, amended);
        _planned = design.HasOwnThresholds ? LookPlan.Sizes(design) : null;
    }

    public Side Side { get; }

    /// <summary>The latest look's threshold.</summary>
    public long? Threshold { get; private init; }

    public LargestLook Largest { get; private init; } = new(0, null, false, 0, null);

    /// <summary>Whether the largest look got a higher threshold than its boundary asks, because alpha had run short.</summary>
    public bool RanShort { get; private init; }

    /// <summary>
    /// What the largest look added to the one before. Null unless <see cref="LargestLook.AlphaSpent"/> is exact.
    /// </summary>
    public (double Ratio, long Events)[]? Added { get; private init; }

    public long? Count => Threshold is { } score ? Side.Mirror(score) : null;

    public double? CriticalValue { get; }

    /// <summary>Where it stood when its limit last changed. Null if that never has.</summary>
    public Spent? Amended { get; }

    private Design Design => Side.Design;

    /// <summary>A score that no threshold has.</summary>
    private long None => Side.IsLower ? 1 : 0;

    public TailTest Look(Sample sample)
    {
        if (!IsTested(sample))
        {
            return this with { Threshold = null };
        }

        if (sample.Size > Largest.Size)
        {
            return Choose(sample, _budget.At(sample.Size));
        }

        if (!Largest.SetByBudget)
        {
            return this with { Threshold = LeastCandidate(sample) };
        }

        return this with { Threshold = IsTooSmallForFloor(sample) ? null : IfPossible(Largest.Threshold, sample) };
    }

    /// <summary>A look of a spending boundary whose budget is the whole of alpha.</summary>
    public TailTest FinalLook(Sample sample)
    {
        if (!IsTested(sample) || IsTooSmallForFloor(sample))
        {
            return this with { Threshold = null };
        }

        if (sample.Size > Largest.Size)
        {
            return Choose(sample, _budget.Ceiling);
        }

        if (Largest.Survivors is not { Sample: var largest })
        {
            return Look(sample);
        }

        // The sample has not grown, so what is left goes to the paths that survived the largest look.
        var again = Choose(largest, _budget.Ceiling);
        return again with { Threshold = IfPossible(again.Threshold ?? Largest.Threshold, sample) };
    }

    /// <summary>This tail as it stands, going on under a design with another limit.</summary>
    public TailTest Under(Design design, Spent amended) =>
        new(design, CriticalValue, amended) { Threshold = Threshold, Largest = Largest, RanShort = RanShort, Added = Added };

    public TailTest Replay(Sample sample, long? count)
    {
        long? threshold = count is { } known ? Side.Mirror(known) : null;
        if (sample.Size <= Largest.Size || (threshold is null && !IsTested(sample)))
        {
            return this with { Threshold = threshold };
        }

        var forecast = new Forecast(Design, Largest.Survivors, sample);
        return Spend(sample, forecast, _budget.At(sample.Size), threshold, LeastCandidate(sample));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Largest.Size);
        writer.Write(Largest.Threshold ?? None);
        writer.Write(Largest.SetByBudget);
        writer.Write(Largest.AlphaSpent);
        Survivors.Write(writer, Largest.Survivors);
        writer.Write(Threshold ?? None);
    }

    public TailTest Read(BinaryReader reader)
    {
        LargestLook largest =
            new(reader.ReadDouble(), Score(), reader.ReadBoolean(), reader.ReadDouble(), Survivors.Read(reader));
        return this with { Largest = largest, Threshold = Score() };

        long? Score() => reader.ReadInt64() is var score && score != None ? score : null;
    }

    /// <summary>A floor that was set for a larger sample would be too easy for a smaller one to fall to.</summary>
    private bool IsTooSmallForFloor(Sample sample) => Side.IsLower && sample.Size < Largest.Size;

    private TailTest Choose(Sample sample, double budget)
    {
        var forecast = new Forecast(Design, Largest.Survivors, sample);
        var least = LeastCandidate(sample);
        var threshold = least is null ? null : _budget.Threshold(
            score => forecast.Outside(Side.Gate(score)), Largest.AlphaSpent, budget, least.Value, sample.Size,
            hint: Side.Mirror(forecast.Mean));
        return Spend(sample, forecast, budget, threshold, least);
    }

    private long? IfPossible(long? score, Sample sample) => score <= Side.Most(sample.Size) ? score : null;

    private bool IsTested(Sample sample) => sample.Size > 0 && sample.Size >= Design.Delay;

    /// <summary>The threshold if alpha were no object.</summary>
    private long? LeastCandidate(Sample sample)
    {
        if (_planned is not null)
        {
            return IfPossible(OwnBoundary.At(Side, _planned, Largest.Size, sample.Size), sample);
        }

        var least = Side.Least(sample.Size);
        if (CriticalValue is not { } value)
        {
            return IfPossible(least, sample);
        }

        var flat = CountSearch.Least(
            least, Side.Most(sample.Size), Largest.Threshold ?? 0, score => sample.Llr(Design, Side.Mirror(score)) >= value);
        return IfPossible(flat, sample);
    }

    private TailTest Spend(Sample sample, Forecast forecast, double budget, long? threshold, long? leastCandidate)
    {
        var gate = Side.Gate(threshold);
        var spent = threshold is null ? Largest.AlphaSpent : _budget.Spend(Largest.AlphaSpent, forecast.Outside(gate), budget);
        var ranShort = Design.Boundary == Boundary.Flat && threshold != leastCandidate;
        return this with
        {
            Threshold = threshold,
            Largest = new(sample.Size, threshold, ranShort || !Design.IsFlat, spent, forecast.Inside(gate)),
            RanShort = ranShort,
            Added = Largest is { Size: > 0, Survivors: null } ? null : forecast.Added,
        };
    }
}

/// <summary>The look with the largest sample so far, from which the next one that is larger goes on.</summary>
internal sealed record LargestLook(double Size, long? Threshold, bool SetByBudget, double AlphaSpent, Survivors? Survivors);
