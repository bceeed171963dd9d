using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Xunit.Abstractions;

namespace Sequential.Surveillance.Tests;

/// <summary>What the figures promise, on simulated studies that go through the very functions that a server runs.</summary>
[Trait("Pace", "Slow")]
public sealed class FigureSimulationTests(ITestOutputHelper output)
{
    private const int Weeks = 10;

    /// <summary>The share of a week's events that its first report has. The rest come a week later.</summary>
    private const decimal OnTime = 0.6m;

    private readonly MersenneTwister _random = new(7, threadSafe: false);

    [Theory]
    [InlineData("poisson", 1)]
    [InlineData("poisson", 3)]
    [InlineData("dispersed", 1.5)]
    [InlineData("binomial", 0.5)]
    [InlineData("varying ratio", 2)]
    [InlineData("conditional", 2)]
    public void The_interval_holds_the_true_risk_at_every_look_with_late_records_and_past_the_limit(string model, double rr)
    {
        const int Runs = 500;
        var runs = Enumerable.Range(0, Runs).Select(_ => Season(model, rr)).ToList();

        var covered = runs.Average(run => run.TrueForAll(study => Holds(study.Anytime?.RrLower, study.Anytime?.RrUpper)) ? 1 : 0);
        var plainly =
            runs.Average(run => run.TrueForAll(study => Holds(study.LastLook!.RrLower, study.LastLook.RrUpper)) ? 1 : 0);

        output.WriteLine($"{model} at RR {rr}: {covered:P1}, where the plain interval has {plainly:P1}");
        Assert.All(runs, run => Assert.True(run[^1].Progress > 1));
        Assert.InRange(covered, 0.95, 1);
        Assert.InRange(plainly, 0.5, 0.95);

        bool Holds(double? lower, double? upper) => !(lower > rr || upper < rr);
    }

    [Theory]
    [InlineData(9, 2, 9)]
    [InlineData(1, 19, 30)]
    [InlineData(19, 1, 2_000)]
    public void A_p_value_that_counts_the_look_past_the_limit_keeps_its_error_rate(int size, int looks, int lastSize)
    {
        const int Runs = 1_200;
        var start = new Scenario(new Design(20, boundary: Boundary.Spending)).State;
        int[] sizes = [.. Enumerable.Repeat(size, looks), lastSize];

        var falseAlarms = Enumerable.Range(0, Runs).Count(_ =>
        {
            Report[] reports = [.. sizes.Select((expected, period) => Of(period, Poisson.Sample(_random, expected), expected))];
            return LeastPValue(reports[..^1]) <= 0.05 || LeastPValue(reports) <= 0.05;
        });

        output.WriteLine($"{looks} looks of {size}, then {lastSize}: {(double)falseAlarms / Runs:P1}");
        Assert.InRange((double)falseAlarms / Runs, 0.003, 0.05);

        // Within the limit the p-value never rises, so its last is its least.
        double? LeastPValue(Report[] reports) =>
            PValues.Of(start.Decide(new SubmitReports(new() { Reports = reports })).Value!.State.ToStudy(), null);
    }

    /// <summary>The study as it is read after each week's extraction, which also completes the week before.</summary>
    private List<Study> Season(string model, double rr)
    {
        const double HistoricalMean = 40;
        var history = Math.Max(1, Poisson.Sample(_random, HistoricalMean));
        var study = new Scenario(DesignOf(model, history));
        var expected = model == "conditional" ? decimal.Round(4 * history / (decimal)HistoricalMean, 6) : 4;
        List<Study> readings = [];
        Report[] completed = [];
        for (var week = 1; week <= Weeks; week++)
        {
            var early = Draw(model, week, rr, OnTime);
            var late = Draw(model, week, rr, 1 - OnTime);
            study.Submit(new Submission { ExtractedAt = Day(week), Reports = [.. completed, ReportOf(week, early, OnTime)] });
            completed = [ReportOf(week, (early.Events + late.Events, early.Controls + late.Controls), 1)];
            readings.Add(Readings.Fill(study.Study, new() { WithPValue = false }));
        }

        return readings;

        Report ReportOf(int week, (long Events, long Controls) counts, decimal share) => study.State.Design.Ratio is null
            ? Of(week, counts.Events, expected) with { Completeness = share }
            : Cases(week, counts.Events, counts.Controls, RatioOf(model, week));
    }

    private (long Events, long Controls) Draw(string model, int week, double rr, decimal share)
    {
        var mean = 4 * (double)share;
        var risk = model == "dispersed" ? 1e-300 + Gamma.Sample(_random, rr * mean / 2, 0.5) : rr * mean;
        return (Poisson.Sample(_random, risk), Poisson.Sample(_random, RatioOf(model, week) * mean));
    }

    private static double RatioOf(string model, int week) => model == "varying ratio" ? 4.0 / week : 2;

    private static Design DesignOf(string model, int history) => model switch
    {
        "poisson" => new(15, boundary: Boundary.Spending),
        "dispersed" => new(15, boundary: Boundary.Spending) { Dispersion = 3 },
        "conditional" => new(15, model: Model.Conditional, historicalEvents: history, boundary: Boundary.Spending)
        {
            History = History.FixedPeriod,
        },
        _ => new(40, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending),
    };
}
