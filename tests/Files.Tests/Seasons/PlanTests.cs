using MathNet.Numerics.Distributions;
using Sequential.Statistics;

namespace Sequential.Files.Tests;

public sealed class PlanTests
{
    private const string Rare = """
        name: rare
        start: 2025-09-01
        end: 2025-12-28
        products: {alpha: {planned_doses: 100000}}
        outcomes: {gbs: {risk_window: 1-42, design: {baseline_rates: 4, rate_unit: per million doses}}}
        comparators: {historical: {}, self: {control_window: 43-84}}

        """;

    [Theory]
    [InlineData("{min_events: 3}")]
    [InlineData("{min_events: 3, spending: wald}")]
    [InlineData("{min_events: 3, spending: power}")]
    public async Task A_limit_too_short_for_alpha_signals_at_the_Mth_event(string design)
    {
        var season = Written.SeasonOf($"{Rare}design: {design}", SeasonBaseline.None);
        var network = new OfflineNetwork(default);

        var plan = PlanOf(season).Studies[0];
        var registered = await season.RegisterAsync(
            new(), (name, study, dryRun) => Task.FromResult(network.Register(name, study, dryRun)), default);
        var receipt = network.Submit(
            new() { Study = plan.Study, Reports = [new() { Period = "2025-W36", Observed = 3, Expected = 0.39m }] }, false);

        Assert.Equal(0.4, plan.Limit);
        Assert.Equal(1 - Poisson.CDF(0.4, 2), plan.AttainedAlpha, 9);
        Assert.Equal(plan.AttainedAlpha, registered.Good().Studies[0].AttainedAlpha);
        Assert.Equal(1 - Poisson.CDF(0.8, 2), plan.Power, 9);
        Assert.Equal(StudyStatus.Signal, receipt.Good().Receipt.Status);

        // Three or more events have a chance of 80% at a mean of 4.279.
        Assert.Equal(10.70, plan.SmallestRr);
        Assert.True(plan.IsWeak);
    }

    [Fact]
    public void A_binomial_limit_is_never_too_short_to_signal()
    {
        var plan = PlanOf(Written.SeasonOf($"{Rare}design: {{min_events: 3}}", SeasonBaseline.None)).Studies[1];

        // Five cases of five events have a chance of 1/32, and four of four 1/16.
        Assert.Equal(5, plan.Limit);
        Assert.Equal(1.0 / 32, plan.AttainedAlpha, 12);
        Assert.Contains("fewest events that can signal", plan.LimitSource);
    }

    [Fact]
    public void The_smallest_relative_risk_has_the_power_that_the_calculator_gives_it()
    {
        var plan = PlanOf(Written.SeasonOf(Written.Protocol)).Studies[0];
        var design = plan.Design.ToDesign();
        var smallest = plan.SmallestRr.GetValueOrDefault();

        var power = MaxSprt.OnSchedule(design, MaxSprt.CriticalValue(design), plan.Looks, [2, smallest - 0.01, smallest]).Results;

        Assert.Equal(power[0].Power, plan.Power, 6);
        Assert.InRange(0.8, power[1].Power, power[2].Power);
        Assert.Equal((27, new DateOnly(2025, 9, 6)), (plan.Looks, plan.FirstTest));
    }

    [Fact]
    public void The_false_signals_of_a_season_are_its_studies_alphas_together() =>
        Assert.Equal(12 * 0.05, PlanOf(Written.SeasonOf(Written.Protocol)).FalseSignals, 9);

    [Fact]
    public void A_design_that_could_never_signal_is_refused_at_its_place()
    {
        var season = Written.SeasonOf(Written.ProtocolWith(("limit: 300", "limit: 2")));

        var problems = Assert.IsType<Refusal>(SeasonPlan.Of(season, 1, default).Refusal).Problems;

        Assert.All(problems, problem => Assert.Equal(10, problem.Line));
        Assert.Contains("'season-2025/alpha/fracture/self'", problems[0].Message);
    }

    private static SeasonPlan PlanOf(Season season) => SeasonPlan.Of(season, 1, default).Good();
}
