using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Counts of any model that add and subtract exactly. The default is zero.</summary>
/// <param name="Observed">The events seen (binomial: the cases).</param>
/// <param name="Baseline">The expected events that reports gave. Zero in a binomial study.</param>
/// <param name="Matched">Binomial: cases plus controls, by matching ratio. Null if there are none.</param>
public readonly record struct Counts(long Observed, decimal Baseline, MatchedCounts? Matched)
{
    public long Controls => Matched is null ? 0 : Matched.Events - Observed;

    /// <summary>The events expected at a relative risk of 1.</summary>
    public decimal Expected => Exact.Round(Matched?.Expected ?? Baseline);

    /// <summary>What the limit and the delay measure: expected events, or (binomial) all events.</summary>
    public decimal SampleSize => Baseline + (Matched?.Events ?? 0);

    [JsonIgnore]
    public IEnumerable<double> Ratios => Matched?.ByRatio.Keys ?? [];

    internal static Counts Of(ReceivedReport report) => report switch
    {
        { Observed: { } observed, Expected: { } expected } => new(observed, expected, null),
        { Groups: { } groups } => Of(groups),
        { Cases: { } cases, Controls: { } controls, Ratio: { } ratio } => Of([new(ratio, cases, controls)]),
        _ => throw new InvalidDataException($"The report of period {report.Period} has no counts."),
    };

    public static Counts operator +(Counts left, Counts right) =>
        new(left.Observed + right.Observed, left.Baseline + right.Baseline, MatchedCounts.Add(left.Matched, right.Matched, 1));

    public static Counts operator -(Counts left, Counts right) =>
        new(left.Observed - right.Observed, left.Baseline - right.Baseline, MatchedCounts.Add(left.Matched, right.Matched, -1));

    internal Sample ToSample(Model model) => model == Model.Binomial
        ? Sample.Events(Matched?.ByRatio.Select(group => (group.Key, group.Value)) ?? [])
        : Sample.Expected(Exact.ToDouble(Baseline));

    internal AnytimeInterval? ToAnytime(Design design) => AnytimeInterval.Of(design, ToSample(design.Model), Observed);

    internal Estimate ToEstimate(Design design) => Estimate.Of(design, ToSample(design.Model), Observed);

    private static Counts Of(IReadOnlyList<RatioGroup> groups) => new(
        groups.Sum(group => group.Cases), 0,
        MatchedCounts.Of(groups.Select(group => (group.Ratio, group.Cases + group.Controls))));
}
