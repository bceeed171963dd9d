using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Xunit.Abstractions;

namespace Sequential.Surveillance.Tests;

/// <summary>Simulated campaigns whose claims come late, event by event, through the rules that a server runs.</summary>
public sealed class DelayedClaimsTests(ITestOutputHelper output)
{
    private const int Weeks = 4, Extractions = 11, Window = 21;

    private static readonly DateTimeOffset Monday = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Each week's million doses give 5 expected events in all.</summary>
    private static readonly Registration Study = new()
    {
        Design = new() { Limit = 20, Spending = Spending.Wald },
        BaselineRates = [new() { Rate = 5 }],
        RateUnit = "per million doses",
        RiskWindow = $"1-{Window}",
        ReportingDelay = "0=0.2; 14=1",
    };

    [Fact]
    [Trait("Pace", "Slow")]
    public void Growth_is_a_proper_look_so_the_false_alarm_rate_is_the_alpha_spent()
    {
        const int Runs = 8_000;
        var (random, quiet) = (new MersenneTwister(1), Run(Draw(new MersenneTwister(1), rr: 1e-9)));
        var spent = quiet.LastLook!.AlphaSpent;

        var runs = Enumerable.Range(0, Runs).Select(_ => Run(Draw(random, rr: 1))).ToList();

        var rate = runs.Count(state => state.Signal is not null) / (double)Runs;
        output.WriteLine($"Alpha spent {spent}, false signals {rate}.");
        Assert.Equal(StudyStatus.Completed, quiet.Status);
        Assert.InRange(spent, 0.04, 0.05);
        Assert.Equal(spent, rate, 3.5 * Math.Sqrt(spent * (1 - spent) / Runs));
        Assert.DoesNotContain(runs, state => state.Revised);
    }

    [Fact]
    public void The_signal_comes_weeks_sooner_than_by_waiting_for_complete_data()
    {
        var random = new MersenneTwister(2);
        var campaigns = Enumerable.Range(0, 300).Select(_ => Draw(random, rr: 3)).ToList();

        var early = campaigns.Average(WeekOfSignal);
        var late = campaigns.Average(reports => WeekOfSignal([.. reports.Where(IsComplete)]));

        output.WriteLine($"Mean week of the signal: {early} against {late}.");
        Assert.InRange(late - early, 2.5, 4);

        // The last dose of a week is given on day 6, its window ends 21 days later, and its claims are in 14 days after that.
        static bool IsComplete(Report report) => Age(report) >= 6 + Window + 14;
    }

    [Fact]
    public void A_count_that_falls_is_a_correction()
    {
        var study = new Scenario(Study);

        study.Submit(Row(0, 20, 3));
        var (grown, fallen) = (study.Submit(Row(0, 27, 3)), study.Submit(Row(0, 34, 2)));

        Assert.Equal((1, 0, true), (grown.Grown, fallen.Grown, study.State.Revised));
    }

    [Fact]
    public void The_delay_is_estimated_from_periods_that_are_not_yet_complete()
    {
        var series = Draw(new MersenneTwister(3), rr: 4_000).Where(report => report.ExtractedAt < Monday.AddDays(63))
            .GroupBy(report => Period.Parse(report.Period!), CountOf)
            .Select(period => new RestatedCount(period.Key, [.. period])).ToList();

        var curve = DelayCurve.Estimate(series, RiskWindow.Parse(Study.RiskWindow), null).Value!;

        Assert.All(curve.Points, point => Assert.Equal(Math.Min(1, 0.2 + (0.8 * point.Days / 14)), point.Share, 0.04));
        Assert.Equal([0, 7, 14], curve.Points.Take(3).Select(point => point.Days));

        static ExtractedCount CountOf(Report report) => new(report.ExtractedAt!.Value, report.Observed!.Value);
    }

    [Fact]
    public void Rows_without_events_may_be_absent()
    {
        var random = new Random(5);
        var series = (
            from site in Enumerable.Range(0, 400)
            from week in Enumerable.Range(0, 4)
            let onRecord = random.Next(7) + random.Next(1, 29)
            select new RestatedCount(Period.Parse($"2024-W0{week + 1}"), Enumerable.Range(week + 1, 9 - week)
                .Select(end => new ExtractedCount(Monday.AddDays((7 * end) - 1), onRecord < 7 * (end - week) ? 1 : 0)).ToList()))
            .ToList();

        var whole = DelayCurve.Estimate(series, null, null).Value!;
        var sparse = DelayCurve.Estimate(
            series.ConvertAll(one => one with { Counts = [.. one.Counts.Where(count => count.Events > 0)] }), null, null);

        Assert.Equal(0.5, whole.Points[2].Share, 0.05);
        Assert.Equal(whole.Points, sparse.Value!.Points);
        Assert.Contains(sparse.Value.Warnings, warning => warning.Message.Contains("taken as 0"));
    }

    [Fact]
    public void Risk_days_are_the_plain_sum_over_each_dose_and_each_day_of_its_window()
    {
        var random = new Random(4);
        for (var run = 0; run < 200; run++)
        {
            var (first, share, full) = (random.Next(5), random.Next(10) / 10.0, random.Next(1, 40));
            var (window, age, days) = (new RiskWindow(first, first + random.Next(50)), random.Next(120), random.Next(1, 32));
            var plain = (
                from dose in Enumerable.Range(0, days)
                from day in Enumerable.Range(window.First, window.Days)
                where dose + day <= age
                select Math.Min(1, share + ((1 - share) * (age - dose - day) / full))).Sum() / days;

            var delay = ReportingDelay.Parse(FormattableString.Invariant($"0={share}; {full}=1"))!;

            Assert.Equal(plain, (double)delay.RiskDays(window, age, days), 1e-9);
        }
    }

    private static StudyState Run(Report[] reports) => Start.Decide(new SubmitReports(new() { Reports = reports })).Value!.State;

    private static StudyState Start { get; } = new Scenario(Study).State;

    private static double WeekOfSignal(Report[] reports)
    {
        var extractions = reports.GroupBy(report => report.ExtractedAt!.Value).OrderBy(one => one.Key).ToList();
        return (extractions[(Run(reports).Signal?.Number ?? extractions.Count) - 1].Key - Monday).TotalDays / 7;
    }

    private static Report[] Draw(Random random, double rr) =>
    [
        .. from week in Enumerable.Range(0, Weeks)
           let onRecord = Enumerable.Range(0, Poisson.Sample(random, 5 * rr))
               .Select(_ => random.Next(7) + random.Next(1, Window + 1) + (random.NextDouble() < 0.2 ? 0 : random.Next(1, 15)))
               .ToList()
           from extraction in Enumerable.Range(0, Extractions - week)
           let age = (7 * extraction) + 6
           select Row(week, age, onRecord.Count(day => day <= age)),
    ];

    private static Report Row(int week, int age, int observed) => new()
    {
        Period = $"2024-W0{week + 1}",
        Doses = 1_000_000,
        Observed = observed,
        ExtractedAt = Monday.AddDays((7 * week) + age),
    };

    private static int Age(Report report) => (report.ExtractedAt!.Value - Monday).Days - (7 * (report.Period![^1] - '1'));
}
