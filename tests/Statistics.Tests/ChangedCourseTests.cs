using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

/// <summary>A spending test that ends on a set day, or whose limit is amended.</summary>
public sealed class ChangedCourseTests
{
    private static readonly Design Linear = new(1_000, 1, boundary: Boundary.Spending, rho: 1);

    [Theory]
    [InlineData(140)]
    [InlineData(100)]
    [InlineData(95)]
    public void A_final_look_has_the_least_threshold_that_alpha_allows_even_if_the_sample_has_not_grown(double size)
    {
        var first = Linear.Start().Look(Sample.Expected(100));

        var last = first.FinalLook(Sample.Expected(size));

        Assert.Equal(AlphaOf(last.EventsToSignal!.Value), last.AlphaSpent, 1e-12);
        Assert.InRange(0.05, last.AlphaSpent, AlphaOf(last.EventsToSignal.Value - 1));

        double AlphaOf(long threshold) => 1 - Enumerable.Range(0, (int)Math.Min(first.EventsToSignal!.Value, threshold))
            .Sum(count => Poisson.PMF(100, count) * (size > 100 ? Poisson.CDF(size - 100, threshold - 1 - count) : 1));
    }

    [Fact]
    public void A_final_look_of_two_tails_or_of_cases_and_controls_stays_within_alpha()
    {
        Design[] designs =
        [
            Linear with { Tails = Tails.Two },
            new(1_000, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending, rho: 1),
            new(1_000, model: Model.Conditional, historicalEvents: 900, boundary: Boundary.Spending, rho: 1),
        ];

        Assert.All(designs, design => Assert.All((double[])[200, 260], size => Assert.InRange(
            design.Start().Look(design.SampleOf(200)).FinalLook(design.SampleOf(size)).AlphaSpent, 0.035, 0.05)));
    }

    [Fact]
    public void On_a_flat_boundary_a_final_look_is_an_ordinary_one()
    {
        var test = new Design(20).Start();

        Assert.Equal(test.Look(Sample.Expected(5)).Save(), test.FinalLook(Sample.Expected(5)).Save());
    }

    [Theory]
    [InlineData(600)]
    [InlineData(4_000)]
    public void After_an_amendment_the_rest_of_alpha_is_spread_over_the_rest_of_the_new_limit(double limit)
    {
        var before = Linear.Start().Look(Sample.Expected(400));

        var halfway = before.WithLimit(limit).Look(Sample.Expected((400 + limit) / 2));

        var budget = (before.AlphaSpent + 0.05) / 2;
        Assert.InRange(halfway.AlphaSpent, budget - 0.003, budget);
        Assert.InRange(halfway.Look(Sample.Expected(limit)).AlphaSpent, 0.047, 0.05);
    }

    [Fact]
    public void An_amended_test_of_any_shape_resumes_and_replays_to_the_last_bit()
    {
        var power = new Design(40, boundary: Boundary.Spending);
        Design[] designs =
        [
            power, power with { Spending = Spending.Wald, Tails = Tails.Two }, power with { SpendingTable = [new(30, 0.02)] },
        ];

        Assert.All(designs, design =>
        {
            var amended = design.Start().Look(Sample.Expected(10)).WithLimit(20);
            var next = amended.Look(Sample.Expected(15));

            Assert.Equal(next.Save(), design.Start().Resume(amended.Save()).Look(Sample.Expected(15)).Save());
            Assert.Equal(
                next.Save(), design.WithAmendedLimit(20).Start().Resume(amended.Save()).Look(Sample.Expected(15)).Save());
            Assert.Equal(next.Save(), amended.Replay(Sample.Expected(15), next.EventsToSignal, next.LowerEventsToSignal).Save());
            Assert.InRange(next.Look(Sample.Expected(20)).AlphaSpent, 0.03, 0.05);
        });
    }

    [Fact]
    public void A_limit_that_cannot_be_amended_is_refused()
    {
        Assert.Contains("Only a spending", Assert.Throws<DesignException>(() => new Design(20).Start().WithLimit(30)).Reason);
        Assert.Contains("reached, 400", Refusal(400, 400));
        Assert.Contains("has ended", Refusal(1_000, 2_000));

        static string Refusal(double size, double limit) =>
            Assert.Throws<DesignException>(() => Linear.Start().Look(Sample.Expected(size)).WithLimit(limit)).Reason;
    }
}
