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
    };

    public static TheoryData<string> All => [.. Cases.Keys];

    public static TheoryData<string> OnPlan =>
        [.. Cases.Keys.Where(name => name.Contains("planned") || name.Contains("continuous"))];

    [Theory]
    [MemberData(nameof(All))]
    public void The_false_alarm_rate_is_the_alpha_spent_and_that_is_at_most_alpha(string name)
    {
        var (design, _) = Cases[name];
        var quiet = new Scenario(design);
        quiet.Submit(Draw(name, new MersenneTwister(1), rr: 1e-9));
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

    private static void AssertSignalRate(double exact, string name, double rr)
    {
        var (start, random) = (new Scenario(Cases[name].Design).State, new MersenneTwister(2024));
        AssertRate(exact, Enumerable.Range(0, Runs).Count(_ => Signals(start, Draw(name, random, rr))));
    }

    private static void AssertRate(double exact, int signals) =>
        Assert.Equal(exact, (double)signals / Runs, 3.5 * Math.Sqrt(exact * (1 - exact) / Runs));

    private static bool Signals(StudyState start, Report[] reports) =>
        SubmissionRules.Answer(SubmissionRules.Decide(start, new() { Reports = reports }).Value!).Signal is not null;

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
