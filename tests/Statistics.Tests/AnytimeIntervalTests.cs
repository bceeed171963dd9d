using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using MathNet.Numerics;

namespace Sequential.Statistics.Tests;

public sealed partial class AnytimeIntervalTests
{
    private static readonly Design Binomial = new(100, model: Model.Binomial, ratio: 1);

    public static TheoryData<string> Rows => Reference.Lines("anytime");

    [Theory]
    [MemberData(nameof(Rows))]
    public void It_is_the_reference_interval(string line)
    {
        var row = Reference.Row("anytime", line);
        double[] numbers =
            [.. Number().Matches(row.Text("data")!).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

        var interval = row.Text("model") switch
        {
            "poisson" => AnytimeInterval.Of(new(20), Sample.Expected(numbers[1]), (long)numbers[0]),
            "binomial" => AnytimeInterval.Of(
                Binomial, Sample.Events(numbers.Chunk(3).Select(set => (set[2], (long)(set[0] + set[1])))),
                (long)numbers.Chunk(3).Sum(set => set[0])),
            _ => AnytimeInterval.Of(
                new(20, model: Model.Conditional, historicalEvents: (int)numbers[2]) { History = History.FixedPeriod },
                Sample.Expected(numbers[1]), (long)numbers[0]),
        };

        Assert.Equal(row["rr_lower"], interval!.RrLower, 1e-5 * row["rr_lower"]);
        Assert.Equal(1 / row["rr_upper"], 1 / interval.RrUpper ?? 0, 1e-5 / row["rr_upper"]);
    }

    [Fact]
    public void Its_ends_are_where_another_integration_puts_them() =>
        Gen.Select(Gen.Int[1, 400], Gen.Double[-3, 3], Gen.OneOf(1, 1, 2.5, 40)).Each(100, drawn =>
        {
            var (events, logRr, dispersion) = drawn;
            var expected = events / Math.Exp(logRr);
            var interval = AnytimeInterval.Of(new(20) { Dispersion = dispersion }, Sample.Expected(expected), events)!;
            var mean = Integrate.OnClosedInterval(x => Likelihood(Math.Exp(x)) / (2 + (2 * Math.Cosh(x))), -40, logRr)
                + Integrate.OnClosedInterval(x => Likelihood(Math.Exp(x)) / (2 + (2 * Math.Cosh(x))), logRr, 40);

            Assert.Equal(0.05, Likelihood(interval.RrLower) / mean, 1e-6);
            Assert.Equal(0.05, Likelihood(interval.RrUpper!.Value) / mean, 1e-6);

            double Likelihood(double rr) =>
                Math.Exp(((events * (Math.Log(rr) - logRr)) - (rr * expected) + events) / dispersion);
        });

    [Fact]
    public void It_holds_the_estimate_however_extreme_the_counts()
    {
        Design[] designs =
            [new(20), new(20) { Dispersion = 100 }, new(20, model: Model.Conditional, historicalEvents: 1)];
        foreach (var design in designs)
        {
            foreach (var expected in (double[])[1e-18, 1e-6, 1, 1e4, 1e10])
            {
                Assert.All((long[])[0, 1, 50, 1_000_000_000], events =>
                    AssertHolds(AnytimeInterval.Of(design, Sample.Expected(expected), events)!, events / expected));
            }
        }

        foreach (var ratio in (double[])[1e-9, 1, 1e9])
        {
            Assert.All((long[])[0, 1, 500_000_000, 999_999_999, 1_000_000_000], cases => AssertHolds(
                AnytimeInterval.Of(Binomial, Sample.Events([(ratio, 1_000_000_000)]), cases)!, ratio * cases / (1e9 - cases)));
        }

        static void AssertHolds(AnytimeInterval interval, double rr) =>
            Assert.InRange(rr, interval.RrLower, interval.RrUpper ?? double.PositiveInfinity);
    }

    [Fact]
    public void There_is_none_without_a_sample() => Assert.Null(AnytimeInterval.Of(new(20), Sample.Expected(0), 3));

    [GeneratedRegex(@"[\d.]+")]
    private static partial Regex Number();
}
