namespace Sequential.Statistics.Tests;

public sealed class PlannedRatiosTests
{
    private static readonly Design Spending = Binomial(Boundary.Spending);

    [Fact]
    public void Each_look_has_its_own_ratio()
    {
        var planned = MaxSprt.PowerWithRatios(Spending, [1, 2, 3], [2]);

        Assert.Equal([9, 13, 17], planned.Thresholds);
        Assert.Equal(0.039530, planned.Analysis.CriticalValue.AttainedAlpha, 5e-7);
        Assert.Equal(0.469297, planned.Analysis.Results[0].Power, 5e-7);
    }

    [Fact]
    public void Own_thresholds_stand_whatever_alpha_the_ratios_give_them()
    {
        var own = Binomial(Boundary.Flat) with { Thresholds = [9, 13, 17] };

        Assert.Equal(0.469297, MaxSprt.PowerWithRatios(own, [1, 2, 3], [2]).Analysis.Results[0].Power, 5e-7);
        Assert.InRange(MaxSprt.PowerWithRatios(own, [1, 0.2, 0.2], [2]).Analysis.CriticalValue.AttainedAlpha, 0.9, 1);
    }

    [Fact]
    public void Equal_ratios_give_what_one_ratio_gives() => Assert.All(
        [Spending, Binomial(Boundary.Flat), Binomial(Boundary.Flat, delay: 15), Spending with { Tails = Tails.Two }],
        design =>
        {
            var plain = MaxSprt.Power(design, [2]);
            var planned = MaxSprt.PowerWithRatios(design, [1, 1, 1], [2]).Analysis;

            Assert.Equal(plain.CriticalValue.AttainedAlpha, planned.CriticalValue.AttainedAlpha, 1e-12);
            Assert.Equal(plain.Results[0].Power, planned.Results[0].Power, 1e-12);
            Assert.Equal(plain.Results[0].SampleSize, planned.Results[0].SampleSize, 1e-10);
        });

    [Fact]
    public void Ratios_that_do_not_fit_the_looks_are_refused()
    {
        Assert.StartsWith("There are 2 ratios and 3 planned looks", Refusal(Spending, 1, 2));
        Assert.StartsWith("Several ratios need", Refusal(new(30, model: Model.Binomial, ratio: 1), 1, 2));
        Assert.StartsWith("The matching ratio must be", Refusal(Spending, 1, 0, 2));

        static string Refusal(Design design, params double[] ratios) =>
            Assert.Throws<DesignException>(() => MaxSprt.PowerWithRatios(design, ratios, [2])).Reason;
    }

    private static Design Binomial(Boundary boundary, double delay = 0) =>
        new(30, 1, delay, model: Model.Binomial, boundary: boundary, ratio: 1, groupSizes: [10]);
}
