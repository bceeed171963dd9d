using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

public sealed class EstimateTests
{
    private const double Z = 1.959963984540054;
    private static readonly Design Poisson = new(100);
    private static readonly Design Matched = new(100, model: Model.Binomial, boundary: Boundary.Spending, ratio: 1);

    [Fact]
    public void Fewer_events_than_expected_give_a_low_RR_and_no_LLR()
    {
        var estimate = Estimate.Of(Poisson, Sample.Expected(2), 1);

        Assert.Equal((0.5, 0), (estimate.Rr, estimate.Llr));
        Assert.Equal(-Math.Log(0.975) / 2, estimate.RrLower!.Value, 1e-13);
    }

    [Fact]
    public void What_is_undefined_or_infinite_is_null()
    {
        Assert.Equal(new Estimate(null, null, null, 0), Estimate.Of(Poisson, Sample.Expected(0), 3));
        Assert.Equal(new Estimate(null, null, null, 0), Estimate.Of(Matched, Sample.Events([]), 0));
        Assert.True(Estimate.Of(Poisson, Sample.Expected(1e-320), 3) is { Rr: null, Llr: > 2000 and < 3000 });

        var allCases = Estimate.Of(Matched, Sample.Events([(2, 6)]), 6);
        Assert.Equal((null, null), (allCases.Rr, allCases.RrUpper));
        Assert.Equal(2 / (Math.Pow(0.025, -1 / 6.0) - 1), allCases.RrLower!.Value, 1e-11);
        Assert.Equal(6 * Math.Log(3), allCases.Llr, 1e-13);
        Assert.Equal(Math.Log(2 * 2 * 4), Estimate.Of(Matched, Sample.Events([(1, 2), (3, 1)]), 3).Llr, 1e-13);

        var none = Estimate.Of(Poisson, Sample.Expected(2), 0);
        Assert.Equal((0, 0), (none.Rr, none.RrLower));
        Assert.Equal(-Math.Log(0.025) / 2, none.RrUpper!.Value, 1e-12);
    }

    [Fact]
    public void The_Poisson_interval_is_Garwoods() => Gen.OneOf(Gen.Int[1, 50], Gen.Int[50, 20_000]).Each(200, count =>
    {
        var estimate = Estimate.Of(Poisson, Sample.Expected(7), count);
        Assert.Equal(0.025, SpecialFunctions.GammaLowerRegularized(count, 7 * estimate.RrLower!.Value), 1e-9);
        Assert.Equal(0.025, SpecialFunctions.GammaUpperRegularized(count + 1, 7 * estimate.RrUpper!.Value), 1e-9);
    });

    [Fact]
    public void The_binomial_and_conditional_intervals_are_Clopper_and_Pearsons() =>
        Gen.OneOf(Gen.Int[1, 30], Gen.Int[30, 30_000]).Array[2].Select(counts => (counts[0], counts[1])).Each(200, counts =>
        {
            var (cases, controls) = counts;
            var estimate = Estimate.Of(Matched, Sample.Events([(2.5, cases + controls)]), cases);
            var (lower, upper) = (estimate.RrLower!.Value, estimate.RrUpper!.Value);
            Assert.Equal(1, estimate.Rr!.Value / (2.5 * cases / controls), 1e-14);
            Assert.Equal(0.025, SpecialFunctions.BetaRegularized(cases, controls + 1, lower / (lower + 2.5)), 1e-9);
            Assert.Equal(0.975, SpecialFunctions.BetaRegularized(cases + 1, controls, upper / (upper + 2.5)), 1e-9);

            var design = new Design(100, model: Model.Conditional, historicalEvents: controls);
            var conditional = Estimate.Of(design, Sample.Expected(controls / 2.5), cases);
            Assert.Equal(1, conditional.RrLower!.Value / lower, 1e-11);
            Assert.Equal(1, conditional.RrUpper!.Value / upper, 1e-11);
        });

    [Theory]
    [InlineData(12, 9, 10)]
    [InlineData(9000, 8000, 7000)]
    public void Varying_ratios_get_the_maximum_likelihood_and_exact_tails(int atOne, int atFour, int cases)
    {
        var estimate = Estimate.Of(Matched, Sample.Events([(1, atOne), (4, atFour)]), cases);
        var rr = estimate.Rr!.Value;
        var llr = (cases * Math.Log(rr)) - (atOne * Math.Log((rr + 1) / 2)) - (atFour * Math.Log((rr + 4) / 5));

        Assert.Equal(cases, (atOne * rr / (rr + 1)) + (atFour * rr / (rr + 4)), 1e-9);
        Assert.Equal(llr, estimate.Llr, 1e-9);
        Assert.Equal(0.975, AtMost(cases - 1, estimate.RrLower!.Value), 1e-9);
        Assert.Equal(0.025, AtMost(cases, estimate.RrUpper!.Value), 1e-9);

        double AtMost(int count, double risk) => Enumerable.Range(0, atOne + 1)
            .Sum(k => Binomial.PMF(risk / (risk + 1), atOne, k) * Binomial.CDF(risk / (risk + 4), atFour, count - k));
    }

    [Fact]
    public void Ten_billion_events_keep_their_digits()
    {
        // The Cornish-Fisher expansion of the gamma quantile, and the Taylor series of the LLR, are exact to rounding here.
        var estimate = Estimate.Of(Poisson, Sample.Expected(1e10 - 3e5), 10_000_000_000);
        Assert.Equal(1e10 - (Z * 1e5) + (((Z * Z) - 1) / 3), estimate.RrLower!.Value * (1e10 - 3e5), 0.01);
        Assert.Equal(4.5 + 9e-5 + 2.025e-9, estimate.Llr, 1e-12);

        var even = Estimate.Of(Matched, Sample.Events([(1, 10_000_000_000)]), 5_000_000_000);
        Assert.Equal(((Z * 5e4) + 0.5) / 2.5e9, Math.Log(even.RrUpper!.Value), 1e-12);

        // With so many cases, the controls are Poisson.
        foreach (var controls in new[] { 3, 5000 })
        {
            var lopsided = Estimate.Of(Matched, Sample.Events([(1, 10_000_000_000 + controls)]), 10_000_000_000);
            Assert.Equal(1, lopsided.RrUpper!.Value * Estimate.Of(Poisson, Sample.Expected(1e10), controls).RrLower!.Value, 1e-7);
        }
    }

    [Fact]
    public void The_conditional_LLR_matches_a_published_one()
    {
        var design = new Design(100, model: Model.Conditional, historicalEvents: 312);
        Assert.Equal(1.6, Estimate.Of(design, Sample.Expected(23.3594), 33).Llr, 0.05);
    }

    [Fact]
    public void A_test_margin_changes_the_LLR_alone()
    {
        var withMargin = Estimate.Of(new Design(100, nullRr: 2), Sample.Expected(5), 20);
        Assert.Equal(10 - 20 + (20 * Math.Log(2)), withMargin.Llr, 1e-13);
        Assert.Equal(Estimate.Of(Poisson, Sample.Expected(5), 20) with { Llr = withMargin.Llr }, withMargin);
    }

    [Fact]
    public void Any_counts_give_an_ordered_interval()
    {
        var size = Gen.Double[0.0, 10.0].Select(digits => (long)Math.Pow(10, digits));
        var ratio = Gen.Double[-6.0, 6.0].Select(digits => Math.Pow(10, digits));
        ratio.Select(size).Array[1, 4].Select(size, Gen.Bool).Each(2000, test =>
        {
            var (groups, count, fromTop) = test;
            var sample = Sample.Events(groups);
            var cases = fromTop ? Math.Max(0, (long)sample.Size - count + 1) : Math.Min(count - 1, (long)sample.Size);
            var estimate = Estimate.Of(Matched, sample, cases);

            Assert.InRange(estimate.Rr ?? double.MaxValue, estimate.RrLower!.Value, estimate.RrUpper ?? double.MaxValue);
            Assert.InRange(estimate.Llr, 0, double.MaxValue);
        });
    }
}
