using System.Text.Json;
using MathNet.Numerics.Distributions;
using static Sequential.Platform.Tests.Calculator;

namespace Sequential.Platform.Tests;

/// <summary>Inputs that hang or break R Sequential, or trip its users.</summary>
public sealed class TrickyInputTests
{
    [Theory]
    [InlineData("-T 2 --group-sizes 0.01 0.99 1", new[] { 0.01, 1, 2 })]
    [InlineData("-T 0.3 --group-sizes 0.1 0.2", new[] { 0.1, 0.3 })]
    [InlineData("-T 10 --group-sizes 10", new[] { 10.0 })]
    [InlineData("-T 10 --delay 10", new[] { 10.0 })]
    public async Task Awkward_and_single_looks_get_the_least_value_that_holds_alpha(string design, double[] looks)
    {
        var solved = await JsonAsync($"cv -M 1 {design}");
        var value = solved.Number("criticalValue");

        Assert.Equal(Alpha(value, looks, 0, 0), solved.Number("attainedAlpha"), 1e-12);
        Assert.InRange(solved.Number("attainedAlpha"), 0, 0.05);
        Assert.True(Alpha(value - 1e-6, looks, 0, 0) > 0.05);
    }

    [Theory]
    [InlineData("cv -T 4 --model binomial --ratio 1", "could never signal")]
    [InlineData("power -T 4 --model binomial --ratio 1 -M 1 --rr 2", "The smallest limit that would work is 5.")]
    [InlineData("cv -T 0.3 --group-sizes 0.1 0.2", "the largest attainable alpha is 0.0002658")]
    public async Task An_alpha_that_cannot_be_reached_is_refused_with_what_would_work(string command, string cause)
    {
        var result = await RunAsync(command);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task A_look_exactly_on_the_limit_is_the_last()
    {
        var looks =
            await LooksAsync("-T 0.3 -M 1 --group-sizes 0.1 0.2", "period,observed,expected\n1,0,0.1\n2,0,0.2\n3,9,0.1\n");

        Assert.Equal(["continue", "limit-reached", "follow-up"], looks.Select(look => look.GetProperty("decision").GetString()));
    }

    [Fact]
    public async Task All_cases_and_no_controls_signal_with_no_finite_estimate()
    {
        var look = Assert.Single(await LooksAsync("-T 50 --model binomial --ratio 1", "period,cases,controls\n1,8,0\n"));

        Assert.Equal(8 * Math.Log(2), look.Number("llr"), 1e-12);
        Assert.Equal("signal", look.GetProperty("decision").GetString());
        Assert.True(look.IsNull("rr") && look.IsNull("rrUpper") && look.Number("rrLower") > 1);
    }

    [Fact]
    public async Task Fewer_observed_than_expected_is_no_evidence()
    {
        var look = Assert.Single(await LooksAsync("-T 50", "period,observed,expected\n1,5,20\n"));

        Assert.Equal((0.25, 0, "continue"), (look.Number("rr"), look.Number("llr"), look.GetProperty("decision").GetString()));
    }

    private static async Task<List<JsonElement>> LooksAsync(string design, string reports) =>
        [.. (await JsonAsync($"analyze - {design}", reports))[0].GetProperty("looks").EnumerateArray()];

    /// <summary>The chance of a signal at the remaining looks, by trying every count.</summary>
    private static double Alpha(double value, double[] looks, double size, int count) => looks is not [var mean, .. var later]
        ? 0
        : Enumerable.Range(count, 60).Sum(total => Poisson.PMF(mean - size, total - count)
            * (total > mean && mean - total + (total * Math.Log(total / mean)) >= value ? 1 : Alpha(value, later, mean, total)));
}
