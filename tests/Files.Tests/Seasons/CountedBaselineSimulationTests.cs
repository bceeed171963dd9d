using MathNet.Numerics.Distributions;

namespace Sequential.Files.Tests;

/// <summary>
/// Null seasons through the live rules, each with a baseline of its own that was counted from the same true rate.
/// </summary>
public sealed class CountedBaselineSimulationTests
{
    private const int Seasons = 1_000;
    private const int Weeks = 6;
    private const double RatePerDay = 1e-6;

    /// <summary>Four fifths of the doses go to the stratum that has a twentieth of the baseline.</summary>
    private static readonly (string Name, long BaselineDays, long Doses)[] Strata =
        [("young", 10_000_000, 1_600_000), ("old", 190_000_000, 400_000)];

    [Fact]
    public void The_effective_events_hold_alpha_where_all_the_events_would_not()
    {
        // The standard error of a share of 5% is 0.7%.
        Assert.InRange(FalseSignals(design: ""), 0.025, 0.065);
        Assert.InRange(FalseSignals(design: ", historical_events: 200"), 0.09, 1);
    }

    private static double FalseSignals(string design)
    {
        var protocol = ProtocolFile.Read($$$"""
            name: null-season
            start: 2025-09-01
            products: {alpha: {planned_doses: {young: 1600000, old: 400000} } }
            outcomes: {heart: {risk_window: 1-10}}
            comparators: {historical: {from: 2023-01-01, to: 2023-12-31}}
            design: {spending: wald, min_events: 3{{{design}}} }
            """).Good();
        var random = new Random(27);
        return Enumerable.Range(0, Seasons).Count(_ => Signals(protocol, random)) / (double)Seasons;
    }

    private static bool Signals(Protocol protocol, Random random)
    {
        var counted = Strata.Select(stratum =>
            new CountedRow(
                null, "heart", stratum.Name, Poisson.Sample(random, RatePerDay * stratum.BaselineDays), stratum.BaselineDays));
        var study = Season.Of(protocol, new() { Counted = [.. counted] }).Good().Studies[0];
        var reports =
            from week in Enumerable.Range(1, Weeks)
            from stratum in Strata
            let days = stratum.Doses * 10 / Weeks
            select new Report
            {
                Period = $"{week}",
                Stratum = stratum.Name,
                PersonDays = days + 1,
                Observed = Poisson.Sample(random, RatePerDay * days),
            };
        var network = new OfflineNetwork(default);
        network.Register(study.Name, study.Registration, dryRun: false).Good();
        return network.Submit(new() { Study = study.Name, Reports = [.. reports] }, dryRun: false).Good()
            .Receipt.Status == StudyStatus.Signal;
    }
}
