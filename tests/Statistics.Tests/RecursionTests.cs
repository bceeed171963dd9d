using Sequential.Statistics.Models;
using Sequential.Statistics.Numerics;
using Sequential.Statistics.Solver;

namespace Sequential.Statistics.Tests;

public sealed class RecursionTests
{
    /// <summary>These designs are too long for the plain recursion, and long enough for several levels of blocks.</summary>
    [Theory]
    [InlineData(3000, null, null, 1.06)]
    [InlineData(3000, null, null, 0.98)]
    [InlineData(6000, 1.0, null, 1.08)]
    [InlineData(6000, 0.05, null, 1.2)]
    [InlineData(1500, null, 1000, 1.1)]
    [InlineData(500, null, 1, 1.0)]
    [InlineData(500, null, 3, 3.0)]
    [InlineData(3000, null, null, 0.95, Tails.Lower)]
    [InlineData(3000, null, null, 1.0, Tails.Two)]
    [InlineData(6000, 2.0, null, 0.93, Tails.Two)]
    [InlineData(1500, null, 1000, 0.9, Tails.Two)]
    [InlineData(500, null, 3, 1.0, Tails.Lower)]
    public void Moving_far_counts_in_blocks_changes_nothing(
        double limit, double? ratio, int? history, double rr, Tails tails = Tails.Upper)
    {
        var model = ratio is not null ? Model.Binomial : history is not null ? Model.Conditional : Model.Poisson;
        var design = new Design(limit, model: model, ratio: ratio, historicalEvents: history) { Tails = tails };
        var results = MaxSprt.Power(design, [rr]).Results;

        var (steps, process) = (new SolvedDesign(design, new(null, 1)).Steps, CountProcess.Of(design, rr));
        var (alive, next, scratch, power) = (Band.AtZero(), new Band(), new Band(), 0.0);
        for (var step = 1; step <= steps.Count; step++)
        {
            process.Advance(alive, steps.Times[step - 1], steps.Times[step], next, scratch);
            power += next.MassFrom(steps.Gates[step].Threshold) + next.MassBelow(steps.Gates[step].Floor + 1);
            steps.Gates[step].Apply(next);
            (alive, next) = (next, alive);
        }

        Assert.InRange(power, 0.01, 0.99);
        Assert.Equal(power, results[0].Power, 1e-12);
        Assert.Equal(1, power + alive.MassFrom(0), 1e-11);
    }
}
