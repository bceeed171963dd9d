using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Sequential.Surveillance.Tests;

/// <summary>Simulated studies, through the very functions that a server runs, against the exact figures.</summary>
[Trait("Pace", "Slow")]
public sealed class SimulationTests
{
    private const int Runs = 10_000;

    private static readonly Dictionary<string, (Design Design, decimal[] Sizes)> Cases = new()
    {
        ["poisson, weekly"] = (new(10), [.. Enumerable.Repeat(1m, 10)]),
        ["poisson, overshooting"] = (new(1, minEvents: 3, alpha: 0.07), [0.4m, 0.3m, 0.25m, 25]),
        ["poisson, delay and margin"] = (new(10, delay: 3, nullRr: 1.5, alpha: 0.2), [2, 1, 3, 6]),
        ["poisson, off its plan"] = (new(12, groupSizes: [6]), [1, 1.5m, 2, 2, 2.5m, 3]),
        ["poisson, spending"] = (new(20, boundary: Boundary.Spending), [2, 0.8m, 9, 5.5m, 12]),
        ["binomial, overshooting"] = (new(30, model: Model.Binomial, ratio: 2, alpha: 0.1), [6, 0, 9, 14, 40]),
        ["binomial, varying ratio"] = (new(60, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending), [15, 20, 10, 25]),
        ["conditional, overshooting"] = (new(10, model: Model.Conditional, historicalEvents: 20, alpha: 0.1), [1, 3, 4, 9]),
        ["conditional, spending"] =
            (new(10, model: Model.Conditional, historicalEvents: 8, boundary: Boundary.Spending), [1, 3, 4, 2]),
        ["poisson, planned"] = (new(12, groupSizes: [3]), [3, 3, 3, 3]),
        ["poisson, planned spending"] = (new(12, boundary: Boundary.Spending, groupSizes: [2, 4, 6]), [2, 4, 6]),
        ["binomial, planned"] = (new(40, model: Model.Binomial, ratio: 1, groupSizes: [10]), [10, 10, 10, 10]),
        ["binomial, continuous"] = (new(12, model: Model.Binomial, ratio: 3.5), [.. Enumerable.Repeat(1m, 12)]),
        ["binomial, planned spending"] =
            (new(40, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending, groupSizes: [10]), [10, 10, 10, 10]),
        ["conditional, planned spending"] =
            (new(12, model: Model.Conditional, historicalEvents: 30, boundary: Boundary.Spending, groupSizes: [4]), [4, 4, 4]),
        ["poisson, wald"] = (Spends(20, Spending.Wald), [1, 2, 4, 5, 4, 4]),
        ["poisson, o'brien-fleming"] = (Spends(20, Spending.ObrienFleming), [3, 8, 2, 11]),
        ["poisson, pocock"] = (Spends(20, Spending.Pocock), [3, 8, 2, 11]),
        ["poisson, table"] = (Spends(20, Spending.Power) with { SpendingTable = [new(5, 0.01), new(10, 0.03)] }, [4, 4, 7, 5]),
        ["poisson, lower tail"] = (new(20) { Tails = Tails.Lower }, [4, 4, 4, 4, 4]),
        ["poisson, two tails, planned"] = (new(20, groupSizes: [5]) { Tails = Tails.Two }, [5, 5, 5, 5]),
        ["poisson, two tails, wald"] = (Spends(20, Spending.Wald) with { Tails = Tails.Two, LowerAlpha = 0.01 }, [6, 3, 7, 9]),
        ["poisson, own thresholds, planned"] = (new(9, minEvents: 1, groupSizes: [3]) { Thresholds = [9, 12, 16] }, [3, 3, 3]),
        ["poisson, own thresholds, off its plan"] =
            (new(9, minEvents: 1, groupSizes: [3]) { Thresholds = [9, 12, 16] }, [2, 2, 2, 2, 2]),
        ["poisson, optimal, off its plan"] = (MaxSprt.Optimize(new(16, groupSizes: [2]), 2, 0.9).Design, [3, 3.5m, 1, 6, 4]),
        ["binomial, wald, varying ratio"] =
            (new(60, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending) { Spending = Spending.Wald }, [15, 20, 25]),
        ["binomial, two tails"] = (new(40, model: Model.Binomial, ratio: 1) { Tails = Tails.Two }, [8, 9, 11, 14]),
        ["conditional, event limit"] =
            (new Design(1, model: Model.Conditional, historicalEvents: 20).WithEventLimit(20), [2, 2, 2, 2, 2]),
    };

    private static Design Spends(double limit, Spending shape) => new(limit, boundary: Boundary.Spending) { Spending = shape };

    public static TheoryData<string> All => [.. Cases.Keys];

    public static TheoryData<string> OnPlan =>
        [.. Cases.Keys.Where(name => name.Contains("planned") || name.Contains("continuous"))];

    [Theory]
    [MemberData(nameof(All))]
    public void The_false_alarm_rate_is_the_alpha_spent_and_that_is_at_most_alpha(string name)
    {
        var (design, _) = Cases[name];
        var quiet = new Scenario(design);
        quiet.Submit([.. Draw(name, new MersenneTwister(1), rr: 1e-9).Select(report => design.Tails == Tails.Upper ? report
            : report.Cases is null ? report with { Observed = (long)report.Expected! }
            : report with { Cases = report.Controls / 2, Controls = report.Controls - (report.Controls / 2) })]);
        var spent = quiet.Looks[^1].AlphaSpent;

        Assert.Equal(Decision.LimitReached, quiet.Looks[^1].Decision);
        Assert.InRange(spent, design.Alpha / 10, design.Alpha);
        AssertSignalRate(spent, name, design.NullRr);
    }

    [Theory]
    [MemberData(nameof(OnPlan))]
    public void The_signal_rate_is_the_computed_power(string name) =>
        AssertSignalRate(MaxSprt.Power(Cases[name].Design, 2).Power, name, rr: 2);

    [Fact]
    public void A_conditional_study_that_looks_at_every_event_has_the_computed_power()
    {
        var design = new Design(4, model: Model.Conditional, historicalEvents: 20);
        var random = new MersenneTwister(5);
        var start = new Scenario(design).State;

        // Only the periods with an event can signal, so reporting each event when it happens is continuous monitoring.
        var signals = Enumerable.Range(0, Runs).Count(_ =>
        {
            var rate = 2 * Gamma.Sample(random, 20, 20);
            List<Report> reports = [];
            for (var (time, gap) = (0.0, 0.0); (time += gap = Exponential.Sample(random, rate)) < design.Limit;)
            {
                reports.Add(Of(reports.Count, 1, (decimal)gap));
            }

            return reports.Count > 0 && Signals(start, [.. reports]);
        });

        AssertRate(MaxSprt.Power(design, 2).Power, signals);
    }

    [Theory]
    [InlineData(History.FixedCount, 0.058, 0.08)]
    [InlineData(History.FixedPeriod, 0.02, 0.05)]
    public void When_the_history_is_a_set_period_only_that_choice_holds_alpha(History history, double least, double most)
    {
        var random = new MersenneTwister(7);

        // The baseline rate is 1 an event, and a history of length 10 has 10 of them on average.
        var signals = Enumerable.Range(0, Runs).Count(_ =>
        {
            var events = Math.Max(1, Poisson.Sample(random, 10));
            var design = new Design(2 * events, model: Model.Conditional, historicalEvents: events) { History = history };
            List<Report> reports = [];
            for (var (time, gap) = (0.0, 0.0); (time += gap = Exponential.Sample(random, 1)) < 20;)
            {
                reports.Add(Of(reports.Count, 1, (decimal)(gap * events / 10)));
            }

            return Signals(new Scenario(design).State, [.. reports]);
        });

        Assert.InRange((double)signals / Runs, least, most);
    }

    private static void AssertSignalRate(double exact, string name, double rr)
    {
        var (start, random) = (new Scenario(Cases[name].Design).State, new MersenneTwister(2024));
        AssertRate(exact, Enumerable.Range(0, Runs).Count(_ => Signals(start, Draw(name, random, rr))));
    }

    private static void AssertRate(double exact, int signals) =>
        Assert.Equal(exact, (double)signals / Runs, 3.5 * Math.Sqrt(exact * (1 - exact) / Runs));

    private static bool Signals(StudyState start, Report[] reports) =>
        start.AnswerTo(new SubmitReports(new() { Reports = reports })).Signal is not null;

    private static Report[] Draw(string name, Random random, double rr)
    {
        var (design, sizes) = Cases[name];
        rr *= design.HistoricalEvents is { } events ? Gamma.Sample(random, events, events) : 1;
        return [.. sizes.Select((size, period) =>
        {
            if (design.Ratio is not { } ratio)
            {
                return Of(period, Poisson.Sample(random, rr * (double)size), size);
            }

            ratio *= name.Contains("varying") ? period + 0.5 : 1;
            var cases = Binomial.Sample(random, rr / (rr + ratio), (int)size);
            return Reports.Cases(period, cases, (int)size - cases, ratio);
        })];
    }
}
