using System.Collections.Immutable;

namespace Sequential.Statistics;

/// <summary>
/// A test in progress: it sets each look's thresholds and keeps the exact alpha spent by the looks actually taken. It is
/// immutable, and a look costs one step of the recursion however many came before.
/// </summary>
/// <remarks>It never sees the observed counts, and assumes that the times of the looks do not depend on them.</remarks>
public sealed class SequentialTest
{
    private readonly Design _design;
    private readonly TailTest[] _tails;
    private readonly Record _record;

    private SequentialTest(Design design, TailTest[] tails, Record record)
    {
        _design = design;
        _tails = tails;
        _record = record;
    }

    /// <summary>
    /// The latest look signals an excess exactly when the cumulative count is this or more. Null when no count could: with no
    /// sample, before the delay, without an upper tail, or when it would take more cases than there are events.
    /// </summary>
    public long? EventsToSignal => _tails[0].Side.IsLower ? null : _tails[0].Count;

    /// <summary>The latest look signals a deficit exactly when the count is this or less. Null when no count could.</summary>
    public long? LowerEventsToSignal => _tails[^1].Side.IsLower ? _tails[^1].Count : null;

    /// <summary>The chance under the null that the looks so far would have signalled.</summary>
    public double AlphaSpent => _tails is [var only] ? only.Largest.AlphaSpent : _record.AlphaSpent;

    /// <summary>
    /// The size at which looks off the plan first left too little alpha for a flat boundary's or a protocol's own threshold, so
    /// that a higher one was used. Null if that has not happened before the limit.
    /// </summary>
    public double? AlphaRanOutAt => _record.RanOutAt;

    /// <summary>The test before its first look.</summary>
    /// <param name="design">The design.</param>
    /// <param name="criticalValue">Its <see cref="CriticalValue.Value"/>: null unless the boundary is flat.</param>
    public static SequentialTest Start(Design design, double? criticalValue) => Start(design, criticalValue, null);

    /// <inheritdoc cref="Start(Design, double?)"/>
    /// <param name="design">The design.</param>
    /// <param name="criticalValue">Its <see cref="CriticalValue.Value"/>: null unless the boundary is flat.</param>
    /// <param name="lowerCriticalValue">The same of its <see cref="CriticalValue.Lower"/>: null unless it has two tails.</param>
    public static SequentialTest Start(Design design, double? criticalValue, double? lowerCriticalValue)
    {
        ArgumentNullException.ThrowIfNull(design);
        if (!Fits(criticalValue, design.IsFlat) || !Fits(lowerCriticalValue, design is { IsFlat: true, Tails: Tails.Two }))
        {
            throw new ArgumentException(
                "A flat boundary needs a critical value above 0 for each tail, and the others take none.", nameof(criticalValue));
        }

        if (design.Bias is not null)
        {
            throw new ArgumentException("A test in progress cannot allow for a bias.", nameof(design));
        }

        return new(
            design, [.. design.Sides().Zip([criticalValue, lowerCriticalValue], (tail, value) => new TailTest(tail, value))],
            new());

        static bool Fits(double? value, bool isNeeded) => isNeeded ? value is > 0 and < double.MaxValue : value is null;
    }

    /// <summary>Takes a look and chooses its thresholds.</summary>
    /// <remarks>
    /// The threshold is the least count, M or more, that keeps <see cref="AlphaSpent"/> within the boundary's budget and, on
    /// a flat boundary, has an LLR of at least the critical value. So alpha holds past the limit and off the plan. A look
    /// that is no larger than an earlier one spends nothing: it has the flat threshold of its own size, unless the budget
    /// set that of the largest look, which then stands. A lower tail mirrors this, within its own part of alpha.
    /// </remarks>
    public SequentialTest Look(Sample sample)
    {
        Sample.Check(_design, sample);
        return After(sample, Array.ConvertAll(_tails, tail => tail.Look(sample)));
    }

    /// <summary>Takes the look on a study's last day, at which a spending boundary may use all the alpha that is left.</summary>
    /// <remarks>
    /// That holds alpha only if the day was fixed beforehand. The sample need not have grown. On any other boundary this is an
    /// ordinary <see cref="Look"/>.
    /// </remarks>
    public SequentialTest FinalLook(Sample sample)
    {
        if (_design.Boundary != Boundary.Spending)
        {
            return Look(sample);
        }

        Sample.Check(_design, sample);
        return After(sample, Array.ConvertAll(_tails, tail => tail.FinalLook(sample)));
    }

    /// <summary>This spending test as it stands, going on to another limit.</summary>
    /// <remarks>
    /// What was spent stays spent, and the rest of alpha is spread over the rest of the new limit in the design's shape. That
    /// holds alpha only if the counts did not prompt the change.
    /// </remarks>
    /// <exception cref="DesignException">
    /// As for <see cref="Design.WithAmendedLimit"/>, or a look has reached the old limit or the new one.
    /// </exception>
    public SequentialTest WithLimit(double limit)
    {
        var design = _design.WithAmendedLimit(limit);
        var reached = _tails[0].Largest.Size;
        DesignRules.Require(reached < _design.Limit, "limit", "The test has reached its limit, and so has ended.");
        if (limit <= reached)
        {
            throw DesignException.Of("limit", "The new limit must be above the size that the test has reached, {0}.", reached);
        }

        // A Wald budget that cannot be solved is refused now, and not at the next look.
        foreach (var side in design.Sides().Where(side => side.Spending == Spending.Wald))
        {
            WaldCurve.Of(side);
        }

        return Under(design, Array.ConvertAll(_tails, tail => new Spent(reached, tail.Largest.AlphaSpent)));
    }

    /// <summary>Repeats a recorded look without choosing again. Given its own threshold, it matches <see cref="Look"/>.</summary>
    /// <param name="sample">The look's sample.</param>
    /// <param name="eventsToSignal">The threshold that the look used.</param>
    public SequentialTest Replay(Sample sample, long? eventsToSignal) => Replay(sample, eventsToSignal, null);

    /// <inheritdoc cref="Replay(Sample, long?)"/>
    /// <param name="sample">The look's sample.</param>
    /// <param name="eventsToSignal">The threshold that the look used.</param>
    /// <param name="lowerEventsToSignal">Its lower threshold.</param>
    public SequentialTest Replay(Sample sample, long? eventsToSignal, long? lowerEventsToSignal)
    {
        Sample.Check(_design, sample);
        ArgumentOutOfRangeException.ThrowIfLessThan(eventsToSignal ?? 1, 1, nameof(eventsToSignal));
        ArgumentOutOfRangeException.ThrowIfNegative(lowerEventsToSignal ?? 0, nameof(lowerEventsToSignal));
        return After(
            sample, Array.ConvertAll(
                _tails, tail => tail.Replay(sample, tail.Side.IsLower ? lowerEventsToSignal : eventsToSignal)));
    }

    /// <summary>
    /// The p-value, relative risk and interval of a study that ended at the latest look, by a signal or the limit.
    /// </summary>
    /// <param name="observed">The count at that look.</param>
    /// <param name="level">Of the interval, from 0.5 to 0.9999.</param>
    /// <returns>Null if that look added no size, the alpha spent is only a bound, or the count is too large to carry.</returns>
    public AdjustedEstimate? Adjust(long observed, double level = 0.95)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 0.5);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level, 0.9999);
        if (_record is not { Looks: { } looks, LastAddedSize: true } || _tails[0].Largest.Survivors?.Sample is not { } sample)
        {
            return null;
        }

        Sample.Check(_design, sample, observed);
        var law = new CountLaw(_design, sample, observed);
        var guess = law.Fit(Math.Clamp(observed, 0.5, law.Most - 0.5));
        var variance = _design.HistoricalEvents is null
            ? law.Variance(guess)
            : CountProcess.Of(_design, ExactInterval.Of(law, observed).Upper).Between(0, sample.Size, 0).Variance;
        if (variance > Design.MaxVariance)
        {
            return null;
        }

        var deviation = Math.Sqrt(Math.Max(law.Variance(guess), 0.25)) / _design.Dispersion;
        return new Stagewise(_design, [.. looks.Reverse()], observed).Estimate(level, guess / law.Scale, deviation);
    }

    /// <summary>The chance of a signal by the limit from where a study stands, at each of several relative risks.</summary>
    /// <remarks>
    /// A flat boundary without planned looks is taken as watched continuously. Otherwise the coming looks are the planned
    /// ones, or else as far apart as those so far. More than 1,000 are thinned evenly.
    /// </remarks>
    /// <param name="sample">The present sample, which is that of the latest look.</param>
    /// <param name="observed">The present count, which has not signalled.</param>
    /// <param name="rrs">Each from 0 to 1,000.</param>
    /// <param name="options">Cancellation.</param>
    /// <exception cref="DesignException">A relative risk is out of range, or too large for a conditional design.</exception>
    public IReadOnlyList<double> ConditionalPower(
        Sample sample, long observed, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        Sample.Check(_design, sample, observed);
        ArgumentNullException.ThrowIfNull(rrs);
        DesignRules.Require(rrs.All(rr => rr is >= 0 and <= 1000), "rr", "Give a relative risk from 0 to 1,000.");
        var work = new Work(options, 1 + rrs.Count);
        var steps = _design is { IsFlat: true, GroupSizes: null }
            ? _tails.Select(tail => FlatBoundary.Of(tail.Side.Design).At(tail.CriticalValue ?? 0)).Aggregate(Steps.Merge)
            : Ahead(sample, LookPlan.Remaining(_design, sample.Size, _record.Looks?.Count() ?? 0), work).Steps;
        var rest = steps.After(sample.Size, observed);
        return [.. rrs.Select(rr => new Chances(_design, Math.Max(rr, 1e-100), work).Power(rest, "rr"))];
    }

    /// <summary>What the looks so far have left, so that a later run can go on without repeating them.</summary>
    /// <remarks>The bytes are a cache: only the same <see cref="MaxSprt.SolverVersion"/> reads them.</remarks>
    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(MaxSprt.SolverVersion);
        Array.ForEach(_tails, tail => tail.Write(writer));
        writer.Write(_record.AlphaSpent);
        Survivors.Write(writer, _record.Survivors);
        TakenLook.Write(writer, _record.Looks);
        writer.Write(_record.LastAddedSize);
        writer.Write(_record.RanOutAt ?? 0);
        if (_tails[0].Amended is { Size: var amendedAt })
        {
            writer.Write(_design.Limit);
            writer.Write(amendedAt);
            Array.ForEach(_tails, tail => writer.Write(tail.Amended.GetValueOrDefault().Alpha));
        }

        return bytes.ToArray();
    }

    /// <summary>The test that <see cref="Save"/> wrote, to the last bit. Call it on a test of the same design.</summary>
    /// <remarks>After <see cref="WithLimit"/>, that is the design with either limit.</remarks>
    /// <exception cref="InvalidDataException">Another version of the solver wrote the bytes.</exception>
    public SequentialTest Resume(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        if (reader.ReadInt32() != MaxSprt.SolverVersion)
        {
            throw new InvalidDataException("Another version of the solver saved this test. Replay its looks instead.");
        }

        var tails = Array.ConvertAll(_tails, tail => tail.Read(reader));
        if (reader.BaseStream.Position == saved.Length)
        {
            // The first release saved nothing after the tails, so its tests go on but cannot be adjusted.
            return new(_design, tails, new() { Looks = null });
        }

        var test = new SequentialTest(_design, tails, new()
        {
            AlphaSpent = reader.ReadDouble(),
            Survivors = Survivors.Read(reader),
            Looks = TakenLook.Read(reader),
            LastAddedSize = reader.ReadBoolean(),
            RanOutAt = reader.ReadDouble() is > 0 and var size ? size : null,
        });
        if (reader.BaseStream.Position == saved.Length)
        {
            return test;
        }

        var design = _design.WithAmendedLimit(reader.ReadDouble());
        var amendedAt = reader.ReadDouble();
        return test.Under(design, Array.ConvertAll(tails, _ => new Spent(amendedAt, reader.ReadDouble())));
    }

    /// <summary>The thresholds that further looks of these sizes would get, and the test after them.</summary>
    internal (Steps Steps, SequentialTest Test) Ahead(
        Sample sample, IReadOnlyList<double> sizes, Work work, bool endsFinally = false)
    {
        var steps = new Steps(sizes.Count);
        var test = this;
        foreach (var size in sizes)
        {
            work.Reached(steps.Count, sizes.Count);
            var grown = sample.GrownTo(size, _design);
            test = endsFinally && size == sizes[^1] ? test.FinalLook(grown) : test.Look(grown);
            steps.Add(size, GateOf(test._tails));
        }

        work.EndPass();
        return (steps, test);
    }

    private static Gate GateOf(TailTest[] tails) =>
        tails.Aggregate(Gate.Open, (gate, tail) => gate.And(tail.Side.Gate(tail.Threshold)));

    private SequentialTest Under(Design design, Spent[] amended) =>
        new(design, [.. design.Sides().Select((side, index) => _tails[index].Under(side, amended[index]))], _record);

    private SequentialTest After(Sample sample, TailTest[] tails)
    {
        if (tails[0].Largest.Size == _tails[0].Largest.Size)
        {
            // Only a final look spends without growing. With two tails, the sum of what each spent is an upper bound.
            var spent = tails.Sum(tail => tail.Largest.AlphaSpent) - _tails.Sum(tail => tail.Largest.AlphaSpent);
            return new(_design, tails, _record with { AlphaSpent = _record.AlphaSpent + spent, LastAddedSize = false });
        }

        // A look past the limit often needs more than its flat threshold. Only a protocol's own is a promise to be kept there.
        var isAnnounced = sample.Size < _design.Limit || _design.HasOwnThresholds;
        var gate = GateOf(tails);
        var both = tails.Length > 1 ? new Forecast(_design, _record.Survivors, sample) : null;
        return new(_design, tails, new()
        {
            AlphaSpent = Math.Min(_record.AlphaSpent + (both?.Outside(gate) ?? 0), tails.Sum(tail => tail.Largest.AlphaSpent)),
            Survivors = both?.Inside(gate),
            Looks = tails[0].Added is { } added ? _record.Looks?.Push(new(sample.Size, gate, added)) : null,
            LastAddedSize = true,
            RanOutAt = _record.RanOutAt
                ?? (isAnnounced && Array.Exists(tails, tail => tail.RanShort) ? sample.Size : null),
        });
    }

    /// <summary>What the tails have done together. Only two tails need an alpha and survivors apart from their own.</summary>
    private sealed record Record
    {
        public double AlphaSpent { get; init; }

        public Survivors? Survivors { get; init; }

        /// <summary>Latest first. Null once the alpha spent is only a bound.</summary>
        public ImmutableStack<TakenLook>? Looks { get; init; } = [];

        public bool LastAddedSize { get; init; }

        public double? RanOutAt { get; init; }
    }
}
