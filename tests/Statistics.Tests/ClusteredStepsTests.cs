using CsCheck;
using Sequential.Statistics.Models;
using Sequential.Statistics.Solver;

namespace Sequential.Statistics.Tests;

public sealed class ClusteredStepsTests
{
    // A recursion that is watched takes its steps one at a time.
    [Fact]
    public void Steps_taken_together_give_the_chance_that_single_steps_give() =>
        Gen.Select(Gen.Int[5, 700], Gen.OneOf(3, 7.5, 25), Gen.Double[0.5, 15], Gen.OneOf(1, 1, 0.5, 1.3, 20), Gen.OneOf(0, 0.3))
            .Each(25, drawn =>
            {
                var (limit, dispersion, value, rr, delay) = drawn;
                var design = new Design(limit, delay: delay * limit) { Dispersion = dispersion };
                var steps = FlatBoundary.Of(design).At(value * dispersion);
                var process = CountProcess.Of(design, rr);

                var singly = new Recursion(process, new(null, 1)) { Watcher = (_, _, _) => { } }.SignalProbability(steps);

                Assert.Equal(singly, new Recursion(process, new(null, 1)).SignalProbability(steps), (1e-11 * singly) + 1e-14);
            });

    [Fact]
    public void A_dispersed_sample_size_is_the_least_that_has_its_power()
    {
        var sized = MaxSprt.SampleSize(new Design(1) { Dispersion = 5 }, rr: 1.5, power: 0.9);

        Assert.Equal(0.9, MaxSprt.Power(new Design(sized.Limit) { Dispersion = 5 }, 1.5).Power, 1e-6);
    }

    [Fact]
    public void A_large_dispersed_limit_is_refused_only_where_it_takes_too_many_steps()
    {
        var spending = new Design(200_000, boundary: Boundary.Spending, groupSizes: [25_000]) { Dispersion = 25 };

        Assert.InRange(MaxSprt.CriticalValue(spending).AttainedAlpha, 0.0499, 0.05);
        Assert.Contains("at most 96,000", Refusal(() => new Design(200_000, groupSizes: [2]) { Dispersion = 25 }));
        Assert.Contains("at most 48,000", Refusal(() => new Design(200_000) { Dispersion = 25, Tails = Tails.Two }));
        Assert.Contains("at most 400,000", Refusal(() => new Design(400_001, boundary: Boundary.Spending) { Dispersion = 25 }));

        static string Refusal(Func<Design> make) => Assert.Throws<DesignException>(make).Reason;
    }
}
