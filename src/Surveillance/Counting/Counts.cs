using System.Collections.Immutable;
using Sequential.Contracts;
using Sequential.Statistics;
using Sequential.Statistics.Monitoring;

namespace Sequential.Surveillance;

/// <summary>Counts of any model that add and subtract exactly. The default is zero.</summary>
internal readonly struct Counts : IEquatable<Counts>
{
    private static readonly ImmutableSortedDictionary<double, long> NoEvents = ImmutableSortedDictionary<double, long>.Empty;

    // A report gives one or the other: expected events, or (binomial) cases plus controls at its matching ratio.
    private readonly decimal _expected;
    private readonly ImmutableSortedDictionary<double, long>? _eventsByRatio;

    private Counts(long observed, decimal expected, ImmutableSortedDictionary<double, long>? eventsByRatio) =>
        (Observed, _expected, _eventsByRatio) = (observed, expected, eventsByRatio);

    /// <summary>The events seen (binomial: the cases).</summary>
    public long Observed { get; }

    public long Controls => _eventsByRatio is null ? 0 : Events - Observed;

    /// <summary>The events expected at a relative risk of 1.</summary>
    public decimal Expected => Exact.Round(
        _eventsByRatio is null ? _expected : _eventsByRatio.Sum(group => group.Value / (1 + Exact.ToDecimal(group.Key))));

    /// <summary>What the limit and the delay measure: expected events, or (binomial) all events.</summary>
    public decimal SampleSize => _expected + Events;

    public IEnumerable<double> Ratios => EventsByRatio.Keys;

    private long Events => _eventsByRatio?.Values.Sum() ?? 0;

    private ImmutableSortedDictionary<double, long> EventsByRatio => _eventsByRatio ?? NoEvents;

    public static Counts Of(ReceivedReport report) => report switch
    {
        { Observed: { } observed, Expected: { } expected } => new(observed, expected, null),
        { Cases: 0, Controls: 0 } => default,
        { Cases: { } cases, Controls: { } controls, Ratio: { } ratio } => new(cases, 0, NoEvents.Add(ratio, cases + controls)),
        _ => throw new InvalidDataException($"The report of period {report.Period} has no counts."),
    };

    public static Counts Read(BinaryReader reader) => new(
        reader.Read7BitEncodedInt64(),
        reader.ReadDecimal(),
        reader.ReadAll(from => KeyValuePair.Create(from.ReadDouble(), from.ReadInt64())) is [_, ..] groups
            ? NoEvents.AddRange(groups)
            : null);

    public static Counts operator +(Counts left, Counts right) => left.Add(right, 1);

    public static Counts operator -(Counts left, Counts right) => left.Add(right, -1);

    public static bool operator ==(Counts left, Counts right) => left.Equals(right);

    public static bool operator !=(Counts left, Counts right) => !left.Equals(right);

    public Sample ToSample(Model model) => model == Model.Binomial
        ? Sample.Events(EventsByRatio.Select(group => (group.Key, group.Value)))
        : Sample.Expected(Exact.ToDouble(_expected));

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Observed);
        writer.Write(_expected);
        writer.WriteAll(EventsByRatio, group =>
        {
            writer.Write(group.Key);
            writer.Write(group.Value);
        });
    }

    public bool Equals(Counts other) =>
        Observed == other.Observed && _expected == other._expected
        && (_eventsByRatio == other._eventsByRatio || EventsByRatio.SequenceEqual(other.EventsByRatio));

    public override bool Equals(object? obj) => obj is Counts other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Observed, _expected);

    private Counts Add(Counts other, int sign) => new(
        Observed + (sign * other.Observed),
        sign > 0 ? _expected + other._expected : _expected - other._expected,
        other._eventsByRatio is { } groups ? AddByRatio(groups, sign) : _eventsByRatio);

    private ImmutableSortedDictionary<double, long>? AddByRatio(ImmutableSortedDictionary<double, long> groups, int sign)
    {
        var byRatio = EventsByRatio;
        foreach (var (ratio, events) in groups)
        {
            var sum = byRatio.GetValueOrDefault(ratio) + (sign * events);
            byRatio = sum == 0 ? byRatio.Remove(ratio) : byRatio.SetItem(ratio, sum);
        }

        return byRatio.IsEmpty ? null : byRatio;
    }
}
