using MathNet.Numerics.Distributions;
using Sequential.Statistics;

namespace Sequential.Files.Tests;

/// <summary>
/// Null seasons whose uptake differs from the plan, and whose limits are amended half way for that reason alone.
/// </summary>
public sealed class AmendedLimitSimulationTests
{
    private const int Seasons = 100_000;
    private const int Weeks = 20;

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.8)]
    public void An_amended_limit_holds_alpha(double uptake)
    {
        var design = Written.SeasonOf(Written.Protocol).Study("alpha/myocarditis/historical").Registration.Design!.ToDesign();
        var weekly = design.Limit * uptake / Weeks;
        var test = SequentialTest.Start(design, null);
        List<long?> thresholds = [];
        for (var week = 1; week <= Weeks; week++)
        {
            test = test.Look(Statistics.Sample.Expected(week * weekly));
            thresholds.Add(test.EventsToSignal);
            test = week == Weeks / 2 ? test.WithLimit(Weeks * weekly) : test;
        }

        var random = new Random(27);
        var share = Enumerable.Range(0, Seasons).Count(_ => Signals()) / (double)Seasons;

        // Three standard errors are 0.002.
        Assert.InRange(test.AlphaSpent, 0.035, 0.05);
        Assert.Equal(test.AlphaSpent, share, 0.002);

        bool Signals()
        {
            var observed = 0;
            return thresholds.Exists(threshold => (observed += Poisson.Sample(random, weekly)) >= threshold);
        }
    }
}
