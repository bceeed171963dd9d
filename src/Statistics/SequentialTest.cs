namespace Sequential.Statistics;

/// <summary>
/// A test in progress: it sets each look's threshold and keeps the exact alpha spent by the looks actually taken. It is
/// immutable, and a look costs one step of the recursion however many came before.
/// </summary>
/// <remarks>It never sees the observed counts, and assumes that the times of the looks do not depend on them.</remarks>
public sealed class SequentialTest
{
    private readonly Design _design;
    private readonly double? _criticalValue;
    private readonly LargestLook _largest;

    private SequentialTest(Design design, double? criticalValue, LargestLook largest, long? eventsToSignal) =>
        (_design, _criticalValue, _largest, EventsToSignal) = (design, criticalValue, largest, eventsToSignal);

    /// <summary>
    /// The latest look signals exactly when the cumulative count is this or more. Null when no count could: with no sample,
    /// before the delay, or when it would take more cases than there are events.
    /// </summary>
    public long? EventsToSignal { get; }

    /// <summary>The chance under the null that the looks so far would have signalled.</summary>
    public double AlphaSpent => _largest.AlphaSpent;

    /// <summary>The test before its first look.</summary>
    /// <param name="design">The design.</param>
    /// <param name="criticalValue">Its <see cref="CriticalValue.Value"/>: null for a spending boundary.</param>
    public static SequentialTest Start(Design design, double? criticalValue)
    {
        ArgumentNullException.ThrowIfNull(design);
        if (design.Boundary == Boundary.Flat ? criticalValue is not (> 0 and < double.MaxValue) : criticalValue is not null)
        {
            throw new ArgumentException(
                "A flat boundary needs a critical value above 0, and a spending boundary takes none.", nameof(criticalValue));
        }

        if (design.Bias is not null)
        {
            throw new ArgumentException("A test in progress cannot allow for a bias.", nameof(design));
        }

        return new SequentialTest(design, criticalValue, new LargestLook(0, null, false, 0, null), null);
    }

    /// <summary>Takes a look and chooses its threshold.</summary>
    /// <remarks>
    /// The threshold is the least count, M or more, that keeps <see cref="AlphaSpent"/> within the boundary's budget and, on
    /// a flat boundary, has an LLR of at least the critical value. So alpha holds past the limit and off the plan. A look
    /// that is no larger than an earlier one spends nothing: it has the flat threshold of its own size, unless the budget
    /// set that of the largest look, which then stands.
    /// </remarks>
    public SequentialTest Look(Sample sample)
    {
        Sample.Check(_design, sample);
        if (!IsTested(sample))
        {
            return Stay(null);
        }

        if (sample.Size <= _largest.Size)
        {
            return Stay(_largest.SetByBudget ? IfPossible(_largest.Threshold, sample) : LeastCandidate(sample));
        }

        var forecast = new Forecast(_design, _largest.Survivors, sample);
        var least = LeastCandidate(sample);
        long? threshold = least is { } min
            ? AlphaBudget.Threshold(forecast.Tail, AlphaSpent, Budget(sample), min, MostEvents(sample), hint: forecast.Mean)
            : null;
        return Spend(sample, forecast, IfPossible(threshold, sample), least);
    }

    /// <summary>Repeats a recorded look without choosing again. Given its own threshold, it matches <see cref="Look"/>.</summary>
    /// <param name="sample">The look's sample.</param>
    /// <param name="eventsToSignal">The threshold that the look used.</param>
    public SequentialTest Replay(Sample sample, long? eventsToSignal)
    {
        Sample.Check(_design, sample);
        ArgumentOutOfRangeException.ThrowIfLessThan(eventsToSignal ?? 1, 1, nameof(eventsToSignal));
        return sample.Size <= _largest.Size || (eventsToSignal is null && !IsTested(sample))
            ? Stay(eventsToSignal)
            : Spend(sample, new Forecast(_design, _largest.Survivors, sample), eventsToSignal, LeastCandidate(sample));
    }

    /// <summary>What the looks so far have left, so that a later run can go on without repeating them.</summary>
    /// <remarks>The bytes are a cache: only the same <see cref="MaxSprt.SolverVersion"/> reads them.</remarks>
    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(MaxSprt.SolverVersion);
        writer.Write(_largest.Size);
        writer.Write(_largest.Threshold ?? 0);
        writer.Write(_largest.SetByBudget);
        writer.Write(_largest.AlphaSpent);
        Survivors.Write(writer, _largest.Survivors);
        writer.Write(EventsToSignal ?? 0);
        return bytes.ToArray();
    }

    /// <summary>The test that <see cref="Save"/> wrote, to the last bit. Call it on a test of the same design.</summary>
    /// <exception cref="InvalidDataException">Another version of the solver wrote the bytes.</exception>
    public SequentialTest Resume(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        if (reader.ReadInt32() != MaxSprt.SolverVersion)
        {
            throw new InvalidDataException("Another version of the solver saved this test. Replay its looks instead.");
        }

        var largest = new LargestLook(
            reader.ReadDouble(), Count(), reader.ReadBoolean(), reader.ReadDouble(), Survivors.Read(reader));
        return new SequentialTest(_design, _criticalValue, largest, Count());

        long? Count() => reader.ReadInt64() is > 0 and var count ? count : null;
    }

    private static long MostEvents(Sample sample) => sample.ByRatio is null ? CountSearch.Unbounded : (long)sample.Size;

    private static long? IfPossible(long? count, Sample sample) => count <= MostEvents(sample) ? count : null;

    private bool IsTested(Sample sample) => sample.Size > 0 && sample.Size >= _design.Delay;

    private double Budget(Sample sample) => AlphaBudget.At(_design, sample.Size);

    /// <summary>The threshold if alpha were no object: M, or more if the critical value calls for it.</summary>
    private long? LeastCandidate(Sample sample)
    {
        var hint = _largest.Threshold ?? 0;
        var least = _criticalValue is { } value
            ? CountSearch.Least(_design.MinEvents, MostEvents(sample), hint, count => sample.Llr(_design, count) >= value)
            : _design.MinEvents;
        return IfPossible(least, sample);
    }

    private SequentialTest Stay(long? threshold) => new(_design, _criticalValue, _largest, threshold);

    private SequentialTest Spend(Sample sample, Forecast forecast, long? threshold, long? leastCandidate)
    {
        var spent = threshold is { } count ? AlphaBudget.Settle(AlphaSpent + forecast.Tail(count), Budget(sample)) : AlphaSpent;
        var setByBudget = _design.Boundary == Boundary.Spending || threshold != leastCandidate;
        var largest = new LargestLook(sample.Size, threshold, setByBudget, spent, forecast.Below(threshold));
        return new SequentialTest(_design, _criticalValue, largest, threshold);
    }

    private sealed record LargestLook(double Size, long? Threshold, bool SetByBudget, double AlphaSpent, Survivors? Survivors);
}
