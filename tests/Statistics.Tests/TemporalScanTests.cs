using CsCheck;
using MathNet.Numerics;
using Sequential.Statistics.Scan;

namespace Sequential.Statistics.Tests;

public sealed class TemporalScanTests
{
    public static TheoryData<string> Rows => Reference.Lines("scan");

    [Theory]
    [MemberData(nameof(Rows))]
    public void It_finds_the_reference_cluster_and_its_exact_p_value(string line)
    {
        var row = Reference.Row("scan", line);
        var onsets = row.List("onsets");
        long[] days = [.. Enumerable.Range(1, (int)row["days"]).Select(day => onsets.LongCount(onset => onset == day))];

        var cluster = TemporalScan.Of(days)!;

        Assert.Equal([row["first"], row["last"], row["events"]], [cluster.First, cluster.Last, cluster.Observed]);
        Assert.Equal(row["llr"], cluster.Llr, 1e-6);
        Assert.Equal(row["p"], cluster.PValue, 0.02 * row["p"]);
        Assert.Equal(cluster, TemporalScan.Of(days));
    }

    [Fact]
    public void Its_p_value_is_that_of_every_possible_spread_added_up() =>
        Gen.Long[0, 3].Array[2, 6].Where(days => days.Sum() <= 12 && LargestLlr(days) > 0).Each(30, days =>
        {
            var exact = Spreads((int)days.Sum(), days.Length).Where(spread => LargestLlr(spread) >= LargestLlr(days) - 1e-9)
                .Sum(spread => SpecialFunctions.Multinomial((int)days.Sum(), [.. spread.Select(events => (int)events)]));
            exact /= Math.Pow(days.Length, days.Sum());

            Assert.Equal(exact, TemporalScan.Of(days)!.PValue, 0.02 * exact);
        });

    [Fact]
    public void Many_events_are_spread_with_a_multinomials_means_and_variances()
    {
        const int Events = 700, Draws = 20_000;
        var chance = Chance.SeededBy([1]);
        var spreads = Enumerable.Range(0, Draws).Select(_ => new int[7]).ToList();
        spreads.ForEach(days => chance.Spread(Events, days));

        Assert.All(spreads, days => Assert.Equal(Events, days.Sum()));
        Assert.All(Enumerable.Range(0, 7), day =>
        {
            Assert.Equal(100, spreads.Average(days => days[day]), 0.3);
            Assert.Equal(100 * 6 / 7.0, spreads.Average(days => Math.Pow(days[day] - 100, 2)), 3.5);
        });
    }

    [Theory]
    [InlineData(0, 0, 0, 0)]
    [InlineData(0, 1, 0, 0)]
    [InlineData(5, 5, 5, 5)]
    public void Without_two_events_in_excess_there_is_no_cluster(params int[] days) =>
        Assert.Null(TemporalScan.Of([.. days.Select(events => (long)events)]));

    [Fact]
    public void A_chance_too_small_for_a_double_is_not_given_as_none() =>
        Assert.Equal(1e-300, TemporalScan.Of([5_000, 0, 0, 0, 0, 0])!.PValue);

    [Fact]
    public void Input_past_its_limits_is_refused() => Assert.Equal(
        ["days", "days", "events", "events"],
        new long[][] { [3], new long[1_001], [2, -1], [long.MaxValue, long.MaxValue] }
            .Select(days => Assert.Throws<DesignException>(() => TemporalScan.Of(days)).Field));

    private static IEnumerable<long[]> Spreads(int events, int days) => days == 1
        ? [[events]]
        : Enumerable.Range(0, events + 1)
            .SelectMany(first => Spreads(events - first, days - 1), (first, rest) => (long[])[first, .. rest]);

    private static double LargestLlr(long[] days)
    {
        double all = days.Sum();
        var llrs =
            from width in Enumerable.Range(1, days.Length / 2)
            from start in Enumerable.Range(0, days.Length - width + 1)
            let count = days.Skip(start).Take(width).Sum()
            let expected = all * width / days.Length
            where count >= 2 && count > expected
            select (count * Math.Log(count / expected))
                + (count == all ? 0 : (all - count) * Math.Log((all - count) / (all - expected)));
        return llrs.Append(0).Max();
    }
}
