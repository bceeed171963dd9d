namespace Sequential.Statistics.Tests;

public sealed class EdgeCaseTests
{
    [Theory]
    [InlineData(2, 4, new[] { 0.01, 0.99, 1 })]
    [InlineData(2, 1, new[] { 0.01, 0.99, 1 })]
    [InlineData(0.3, 1, new[] { 0.1, 0.2 })]
    [InlineData(0.3, 1, new[] { 0.1 })]
    [InlineData(10, 4, new[] { 3.0 })]
    public void Awkward_group_sizes_get_the_exact_answer(double limit, int minEvents, double[] groupSizes)
    {
        var design = new Design(limit, minEvents, groupSizes: groupSizes);
        var result = MaxSprt.CriticalValue(design);

        Assert.Equal(PlainRecursion.Run(design, result.Value, 1).Power, result.AttainedAlpha, 1e-12);
        Assert.True(PlainRecursion.Run(design, result.Value - 1e-6, 1).Power > 0.05);
    }

    [Fact]
    public void Three_thirds_reach_the_limit()
    {
        var thirds = MaxSprt.CriticalValue(new Design(10, groupSizes: [10.0 / 3, 10.0 / 3, 10.0 / 3]));
        Assert.Equal(thirds, MaxSprt.CriticalValue(new Design(10, groupSizes: [10.0 / 3])));
        Assert.Equal(10.0 / 3, MaxSprt.SampleSize(new Design(10, groupSizes: [10.0 / 3]), 10, 0.9).Limit, 1e-13);
    }

    [Fact]
    public void A_single_look_is_the_fixed_sample_test()
    {
        // P(Poisson(10) >= 16) = 0.04874040, and P(>= 15) = 0.08345847.
        var result = MaxSprt.CriticalValue(new Design(10, groupSizes: [10]));

        Assert.Equal(-5 + (15 * Math.Log(1.5)), result.Value!.Value, 1e-8);
        Assert.Equal(0.04874040, result.AttainedAlpha, 1e-8);
        Assert.Equal(0.08345847, result.LiberalAlpha!.Value, 1e-8);
        Assert.Equal(result, MaxSprt.CriticalValue(new Design(10, delay: 10)));
        Assert.Equal(10, MaxSprt.Power(new Design(10, delay: 10), 2).TimeToSignal!.Value, 1e-12);
    }

    [Theory]
    [InlineData(Boundary.Flat)]
    [InlineData(Boundary.Spending)]
    public void Four_matched_events_can_never_signal(Boundary boundary)
    {
        var refusal = Designs.Refusal(new Design(4, model: Model.Binomial, boundary: boundary, ratio: 1))!;

        Assert.Equal(("alpha", 0.0625, 5), (refusal.Field, refusal.LargestAlpha, refusal.SmallestLimit));
        Assert.Contains("could never signal", refusal.Reason, StringComparison.Ordinal);
        Assert.Contains("0.0625 under the null, so no smaller alpha is possible", refusal.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void An_alpha_that_a_binomial_design_attains_exactly_is_not_conservative()
    {
        var design = new Design(4, alpha: 0.0625, model: Model.Binomial, ratio: 1);
        var result = MaxSprt.CriticalValue(design);

        Assert.Equal((0.0625, false), (result.AttainedAlpha, result.Conservative));
        Assert.Equal(4, design.Start().Look(design.SampleOf(4)).EventsToSignal);
    }

    [Fact]
    public void A_refusal_says_what_would_work() => Assert.Equal(
        "Alpha 0.05 cannot be reached: with a limit of 1 and a minimum of 4 events, the largest attainable alpha is 0.01898. "
            + "The smallest limit that would work is 1.366319.",
        Designs.Refusal(new Design(1))!.Reason);

    [Fact]
    public void A_refused_list_of_groups_works_with_a_longer_last_group()
    {
        var design = new Design(0.3, groupSizes: [0.1, 0.2]);
        var limit = Designs.Refusal(design)!.SmallestLimit!.Value;
        Assert.Null(Designs.Refusal(design.WithLimit(limit, [0.1, limit - 0.1])));
    }

    [Fact]
    public void No_limit_is_suggested_where_none_would_work()
    {
        Design[] hopeless =
        [
            new(10, int.MaxValue),
            new(10, int.MaxValue, model: Model.Conditional, historicalEvents: 1),
            new(1_000_000, 2_000_000, model: Model.Binomial, ratio: 1),
            new(10, model: Model.Binomial, ratio: 1e-6),
        ];
        Assert.All(hopeless, design => Assert.True(Designs.Refusal(design) is { Field: "alpha", SmallestLimit: null }));
    }

    [Fact]
    public void Conditional_approaches_Poisson_as_the_history_grows()
    {
        var poisson = MaxSprt.CriticalValue(new Design(2000)).Value!.Value;
        int[] histories = [100, 10_000, 1_000_000, int.MaxValue];
        var gaps = histories
            .Select(h => new Design(2000, model: Model.Conditional, historicalEvents: h))
            .Select(design => Math.Abs(MaxSprt.CriticalValue(design).Value!.Value - poisson))
            .ToList();

        Assert.Equal(gaps.OrderDescending(), gaps);
        Assert.InRange(gaps[^1], 0, 1e-6);
    }

    [Fact]
    public void A_test_margin_rescales_the_expected_count() => Assert.Equal(
        MaxSprt.CriticalValue(new Design(30, delay: 3)).Value!.Value,
        MaxSprt.CriticalValue(new Design(20, delay: 2, nullRr: 1.5)).Value!.Value,
        1e-10);

    [Fact]
    public void Power_has_sensible_extremes()
    {
        var results = MaxSprt.Power(new Design(5000), [1e-6, 1, 1000]).Results;

        Assert.Null(results[0].TimeToSignal);
        Assert.Equal(5000, results[0].SampleSize, 1e-8);
        Assert.Equal(0.05, results[1].Power, 1e-11);
        Assert.Equal(1, results[2].Power, 1e-12);
        Assert.Equal(4 / 1000.0, results[2].TimeToSignal!.Value, 1e-12);
    }

    [Fact]
    public void Questions_without_an_answer_are_refused_with_their_field()
    {
        (string Field, Action Ask)[] questions =
        [
            ("rr", () => MaxSprt.Power(new Design(10), double.NaN)),
            ("rr", () => MaxSprt.Power(new Design(10), [])),
            ("rr", () => MaxSprt.Power(new Design(1900, delay: 1800, model: Model.Conditional, historicalEvents: 1), 1000)),
            ("groupSizes", () => MaxSprt.Power(new Design(10, boundary: Boundary.Spending), 2)),
            ("rr", () => MaxSprt.SampleSize(new Design(10, nullRr: 2), 2, 0.9)),
            ("power", () => MaxSprt.SampleSize(new Design(10), 2, 1)),
            ("power", () => MaxSprt.SampleSize(new Design(10, model: Model.Conditional, historicalEvents: 5), 1.5, 0.9)),
            ("groupSizes", () => MaxSprt.SampleSize(new Design(10, groupSizes: [4, 6]), 2, 0.9)),
            ("trueRr", () => MaxSprt.Compare(new Design(10), 2, 0.9, [0])),
            ("delay", () => MaxSprt.Compare(new Design(10), 2, 0.9, [2], delays: [-1])),
        ];
        Assert.All(questions, question => Assert.Equal(question.Field, Assert.Throws<DesignException>(question.Ask).Field));
    }
}
