using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Sequential.Surveillance.Tests;

public sealed class PooledRatioTests
{
    private static readonly Design Matched = new(200, model: Model.Binomial, ratio: 1, boundary: Boundary.Spending);

    [Fact]
    public void Ratios_that_vary_by_a_hair_are_calibrated_as_one_ratio_is()
    {
        var same = Family(_ => 1);
        var close = Family(period => 1 + (period * 1e-7));

        Assert.Equal((true, 25), (close.Calibration.Calibrated, close.Calibration.Controls));
        Assert.Equal(same.Calibration.BiasMean!.Value, close.Calibration.BiasMean!.Value, 1e-5);
        Assert.Equal(1, close.Studies[0].CalibratedPValue!.Value / same.Studies[0].CalibratedPValue!.Value, 1e-3);
    }

    [Fact]
    public void Ratios_that_vary_widely_give_that_as_the_reason()
    {
        var wide = Family(period => Math.Pow(3, period - 2));

        Assert.False(wide.Calibration.Calibrated);
        Assert.EndsWith("25 controls cannot be used, since the ratio varies too widely within each.", wide.Calibration.Summary);
    }

    [Fact]
    [Trait("Pace", "Slow")]
    public void A_calibrated_p_value_holds_for_ratios_as_far_apart_as_are_pooled()
    {
        const int Runs = 1_500;
        var random = new MersenneTwister(3);
        var bias = Statistics.Bias.Normal(0.4, 0.15);
        var falseAlarms = Enumerable.Range(0, Runs).Count(_ =>
        {
            var study = Simulate(random, Math.Exp(Normal.Sample(random, 0.4, 0.15)), period => 2 * Math.Exp(0.3 * (period - 2)));
            Assert.NotNull(study.Pooled);
            return PValues.Calibrated(study, bias, 1e-4, new()) <= 0.05;
        });

        Assert.InRange((double)falseAlarms / Runs, 0.02, 0.05 + (3 * Math.Sqrt(0.05 * 0.95 / Runs)));
    }

    private static Family Family(Func<int, double> ratioIn)
    {
        var random = new MersenneTwister(1);
        var studies = Enumerable.Range(0, 26).Select(index =>
            Simulate(random, index == 0 ? 2.2 : 1.3, ratioIn) with { Name = $"{index}", NegativeControl = index > 0 });
        return new Assessment([.. studies], new()).Families[0];
    }

    private static Study Simulate(Random random, double rr, Func<int, double> ratioIn)
    {
        var study = new Scenario(Matched);
        study.Submit([.. Enumerable.Range(1, 4).Select(period =>
        {
            var cases = Binomial.Sample(random, rr / (rr + ratioIn(period)), 55);
            return Cases(period, cases, 55 - cases, ratioIn(period));
        })]);
        return study.Study;
    }
}
