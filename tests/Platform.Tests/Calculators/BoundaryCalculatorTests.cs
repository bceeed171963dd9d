using Sequential.Statistics;

namespace Sequential.Platform.Tests;

public sealed class BoundaryCalculatorTests
{
    [Fact]
    public async Task Power_can_stop_short_of_the_limit() => Assert.Equal(
        0.360,
        (await Calculator.RunAsync("power --model binomial --ratio 60/42 -T 25 -M 1 --alpha 0.01 --rr 5 --by 12 --json"))
            .Json<PowerResult>().Results[0].Power,
        3);

    [Fact]
    public async Task An_optimal_design_shows_its_gain_and_can_be_registered_as_it_is_printed()
    {
        const string Question = "optimize --rr 2 -T 16 --group-sizes 1";
        using var folder = new TemporaryFolder();
        var best = (await Calculator.RunAsync($"{Question} --json")).Json<OptimalDesign>();
        await File.WriteAllTextAsync(folder.Combine("studies.csv"), await Calculator.TextAsync($"{Question} --csv --study a"));

        var study = (await ToolProcess.RunAsync(
            ["analyze", "-", "--studies", folder.Combine("studies.csv"), "--json"],
            "period,observed,expected\n" + string.Concat(Enumerable.Range(1, 16).Select(period => $"{period},1,1\n"))))
                .Json<List<Study>>()[0];

        Assert.Equal(
            (6.287, 6.544), (Math.Round(best.TimeToSignal!.Value, 3), Math.Round(best.Flat!.Results[0].TimeToSignal!.Value, 3)));
        Assert.Equal(1 - (6.287 / 6.544), best.Gain!.Value, 3);
        Assert.Equal(best.Thresholds, study.Looks!.Select(look => look.EventsToSignal));
    }

    [Fact]
    public void On_a_few_looks_spending_is_recommended_over_the_flat_boundary()
    {
        var rows = new BoundariesCalculation(new() { Limit = 20 }, 1.5, null, 6).Run(new()).Value!;
        var onPlan = MaxSprt.Power((rows[1].Design with { GroupSizes = [20 / 6.0] }).ToDesign(), 1.5);

        Assert.Equal(Spending.Wald, rows.Single(row => row.Recommended).Design.Spending);
        Assert.Equal(onPlan.Power, rows[1].Power, 6);
        Assert.InRange(rows[0].AlphaUsed, 0, 0.025);
    }

    [Fact]
    public void A_sample_size_is_given_in_doses()
    {
        var question = new SampleSizeCalculation(new(), 2, 0.9, 2) { RateUnit = "per 100000 person-years", RiskWindow = "1-42" };

        var sized = question.Run(new()).Value!;

        Assert.Equal(sized.Limit * 50_000 * 365.25 / 42, sized.Doses!.Value, 1e-3);
    }

    [Theory]
    [InlineData("cv --model conditional --historical-events 20 -T 10", "history fixed-period or fixed-count")]
    [InlineData("cv --thresholds 8 12 15 --group-sizes 3", "an alpha of 0.05249")]
    public async Task A_design_that_does_not_hold_its_alpha_is_warned_of_and_not_refused(string command, string warning)
    {
        var result = await Calculator.RunAsync(command);

        Assert.Equal(0, result.ExitCode);
        Assert.Matches($"^warning: .*{warning}", result.Error);
    }

    [Theory]
    [InlineData("optimize --rr 2 -T 1000000 --group-sizes 1", "too large")]
    [InlineData("cv -T 20 --spending wald --boundary flat", "--spending: ")]
    public async Task What_cannot_be_done_is_refused_by_name(string command, string message) =>
        Assert.Contains(message, (await Calculator.RunAsync(command)).Error);
}
