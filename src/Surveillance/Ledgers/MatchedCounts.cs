using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>A binomial study's cases plus controls by matching ratio. It keeps its sums, since ratios can be very many.</summary>
/// <param name="ByRatio">Only the ratios that have events.</param>
/// <param name="Events">Their sum.</param>
/// <param name="Cases">The cases expected of them, with each ratio's chance of a case rounded so that they add exactly.</param>
public sealed record MatchedCounts(ImmutableSortedDictionary<double, long> ByRatio, long Events, decimal Cases)
{
    /// <summary>The first release took no more, and stored expected counts that it summed without that rounding.</summary>
    private const int FewRatios = 500;

    internal decimal Expected =>
        ByRatio.Count > FewRatios ? Cases : ByRatio.Sum(group => group.Value / (1 + Exact.ToDecimal(group.Key)));

    internal static MatchedCounts? Of(IEnumerable<(double Ratio, long Events)> groups)
    {
        var byRatio = ImmutableSortedDictionary.CreateBuilder<double, long>();
        var events = 0L;
        var cases = 0m;
        foreach (var group in groups.Where(group => group.Events > 0))
        {
            byRatio[group.Ratio] = byRatio.GetValueOrDefault(group.Ratio) + group.Events;
            events += group.Events;
            cases += group.Events * Exact.Round(1 / (1 + Exact.ToDecimal(group.Ratio)));
        }

        return events == 0 ? null : new(byRatio.ToImmutable(), events, cases);
    }

    internal static MatchedCounts? Add(MatchedCounts? left, MatchedCounts? right, int sign)
    {
        if (right is null || (left is null && sign > 0))
        {
            return left ?? right;
        }

        var byRatio = left?.ByRatio.ToBuilder() ?? ImmutableSortedDictionary.CreateBuilder<double, long>();
        foreach (var (ratio, events) in right.ByRatio)
        {
            byRatio[ratio] = byRatio.GetValueOrDefault(ratio) + (sign * events);
            if (byRatio[ratio] == 0)
            {
                byRatio.Remove(ratio);
            }
        }

        return byRatio.Count == 0
            ? null
            : new(byRatio.ToImmutable(), (left?.Events ?? 0) + (sign * right.Events), (left?.Cases ?? 0) + (sign * right.Cases));
    }

    public bool Equals(MatchedCounts? other) => other is not null && (Events, Cases) == (other.Events, other.Cases)
        && (ByRatio == other.ByRatio || ByRatio.SequenceEqual(other.ByRatio));

    public override int GetHashCode() => HashCode.Combine(Events, Cases);
}
