using System.Collections.Immutable;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Counts of any model that add and subtract exactly. The default is zero.</summary>
/// <param name="Observed">The events seen (binomial: the cases).</param>
/// <param name="Baseline">The expected events that reports gave. Zero in a binomial study.</param>
/// <param name="Matched">Binomial: cases plus controls, by matching ratio. Null if there are none.</param>
public readonly record struct Counts(long Observed, decimal Baseline, ImmutableSortedDictionary<double, long>? Matched)
{
    private static readonly ImmutableSortedDictionary<double, long> NoEvents = ImmutableSortedDictionary<double, long>.Empty;

    public long Controls => Matched is null ? 0 : Events - Observed;

    /// <summary>The events expected at a relative risk of 1.</summary>
    public decimal Expected => Exact.Round(Matched?.Sum(group => group.Value / (1 + Exact.ToDecimal(group.Key))) ?? Baseline);

    /// <summary>What the limit and the delay measure: expected events, or (binomial) all events.</summary>
    public decimal SampleSize => Baseline + Events;

    [JsonIgnore]
    public IEnumerable<double> Ratios => ByRatio.Keys;

    private long Events => Matched?.Values.Sum() ?? 0;

    private ImmutableSortedDictionary<double, long> ByRatio => Matched ?? NoEvents;

    internal static Counts Of(ReceivedReport report) => report switch
    {
        { Observed: { } observed, Expected: { } expected } => new(observed, expected, null),
        { Groups: { } groups } => groups.Aggregate(default(Counts), (sum, group) => sum + Of(group)),
        { Cases: { } cases, Controls: { } controls, Ratio: { } ratio } => Of(new RatioGroup(ratio, cases, controls)),
        _ => throw new InvalidDataException($"The report of period {report.Period} has no counts."),
    };

    public static Counts operator +(Counts left, Counts right) => left.Add(right, 1);

    public static Counts operator -(Counts left, Counts right) => left.Add(right, -1);

    internal Sample ToSample(Model model) => model == Model.Binomial
        ? Sample.Events(ByRatio.Select(group => (group.Key, group.Value)))
        : Sample.Expected(Exact.ToDouble(Baseline));

    public bool Equals(Counts other) =>
        Observed == other.Observed && Baseline == other.Baseline
        && (Matched == other.Matched || ByRatio.SequenceEqual(other.ByRatio));

    public override int GetHashCode() => HashCode.Combine(Observed, Baseline);

    private static Counts Of(RatioGroup group) =>
        group.Cases + group.Controls is > 0 and var events ? new(group.Cases, 0, NoEvents.Add(group.Ratio, events)) : default;

    private Counts Add(Counts other, int sign) => new(
        Observed + (sign * other.Observed),
        sign > 0 ? Baseline + other.Baseline : Baseline - other.Baseline,
        other.Matched is { } groups ? AddByRatio(groups, sign) : Matched);

    private ImmutableSortedDictionary<double, long>? AddByRatio(ImmutableSortedDictionary<double, long> groups, int sign)
    {
        var byRatio = ByRatio;
        foreach (var (ratio, events) in groups)
        {
            var sum = byRatio.GetValueOrDefault(ratio) + (sign * events);
            byRatio = sum == 0 ? byRatio.Remove(ratio) : byRatio.SetItem(ratio, sum);
        }

        return byRatio.IsEmpty ? null : byRatio;
    }
}
