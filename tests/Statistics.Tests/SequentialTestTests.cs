using CsCheck;
using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

public sealed class SequentialTestTests
{
    private static readonly Design Matched = new(200, 1, model: Model.Binomial, boundary: Boundary.Spending, ratio: 1);

    [Fact]
    public void There_is_no_test_without_a_sample_or_before_the_delay()
    {
        var test = new Design(20, delay: 3).Start().Look(Sample.Expected(0)).Look(Sample.Expected(2.99));

        Assert.Equal((null, 0), (test.EventsToSignal, test.AlphaSpent));
        Assert.NotNull(test.Look(Sample.Expected(3)).EventsToSignal);
        Assert.Null(Matched.Start().Look(Matched.SampleOf(3)).EventsToSignal);
    }

    [Fact]
    public void The_count_on_a_jump_does_not_signal()
    {
        // Table 4: at T=5, D=1 the jump is the LLR of 4 events against 1.
        var design = new Design(5, 1, delay: 1);
        var result = MaxSprt.CriticalValue(design);

        Assert.Equal(5, design.Start().Look(Sample.Expected(1)).EventsToSignal);
        Assert.Equal(4, SequentialTest.Start(design, result.LiberalValue).Look(Sample.Expected(1)).EventsToSignal);
        Assert.InRange(Estimate.Of(design, Sample.Expected(1), 4).Llr, result.LiberalValue!.Value, result.Value!.Value - 1e-12);
    }

    [Fact]
    public void A_flat_threshold_is_the_least_count_whose_reported_LLR_reaches_the_value() =>
        Designs.Solvable.Where(design => design is { Boundary: Boundary.Flat, GroupSizes: null, Delay: 0 }).Each(100, design =>
        {
            var (value, sample) = (MaxSprt.CriticalValue(design).Value, design.SampleOf(design.Limit));
            var threshold = design.Start().Look(sample).EventsToSignal!.Value;

            Assert.True(Estimate.Of(design, sample, threshold).Llr >= value);
            Assert.True(threshold == design.MinEvents || Estimate.Of(design, sample, threshold - 1).Llr < value);
        });

    [Fact]
    public void A_revision_downward_spends_nothing_and_leaves_later_looks_alone()
    {
        var before = new Design(100).Start().Look(Sample.Expected(11.8));
        var revised = before.Look(Sample.Expected(2));

        Assert.Equal((7, before.AlphaSpent), (revised.EventsToSignal, revised.AlphaSpent));
        Assert.Equal(before.Look(Sample.Expected(30)).AlphaSpent, revised.Look(Sample.Expected(30)).AlphaSpent);
    }

    [Fact]
    public void A_revision_downward_keeps_a_threshold_that_the_budget_set()
    {
        var spending = new Design(100, boundary: Boundary.Spending).Start().Look(Sample.Expected(20));
        Assert.Equal(spending.EventsToSignal, spending.Look(Sample.Expected(10)).EventsToSignal);

        // A value planned for one look uses up its alpha early when looks are frequent.
        var design = new Design(100, groupSizes: [100]);
        var capped = Enumerable.Range(1, 20).Aggregate(design.Start(), (test, size) => test.Look(Sample.Expected(size)));
        Assert.True(capped.EventsToSignal > design.Start().Look(Sample.Expected(20)).EventsToSignal);
        Assert.Equal(capped.EventsToSignal, capped.Look(Sample.Expected(10)).EventsToSignal);
    }

    [Fact]
    public void Varying_ratios_spend_the_tail_of_a_sum_of_binomials()
    {
        var first = Matched.Start().Look(Sample.Events([(1, 20)]));
        var second = first.Look(Sample.Events([(3, 30), (1, 15), (1, 10)]));

        var (n1, n2) = ((int)first.EventsToSignal!, (int)second.EventsToSignal!);
        double SpentAt(int threshold) => 1 - (
            from a in Enumerable.Range(0, n1)
            from b in Enumerable.Range(0, 6)
            select Binomial.PMF(0.5, 20, a) * Binomial.PMF(0.5, 5, b) * Binomial.CDF(0.25, 30, threshold - 1 - a - b)).Sum();
        Assert.Equal(SpentAt(n2), second.AlphaSpent, 1e-12);
        Assert.InRange(0.05 * Math.Sqrt(55 / 200.0), SpentAt(n2), SpentAt(n2 - 1));
    }

    [Fact]
    public void Moving_events_to_another_ratio_restarts_from_every_path()
    {
        var first = Matched.Start().Look(Sample.Events([(1, 20)]));
        var second = first.Look(Sample.Events([(3, 80)]));

        var tail = 1 - Binomial.CDF(0.25, 80, second.EventsToSignal!.Value - 1);
        Assert.Equal(first.AlphaSpent + tail, second.AlphaSpent, 1e-12);
    }

    [Theory]
    [InlineData(Model.Poisson, 5e6)]
    [InlineData(Model.Binomial, 3e7)]
    [InlineData(Model.Conditional, 2e4)]
    public void A_look_far_past_the_limit_agrees_with_the_full_distribution(Model model, double size)
    {
        var design = Spending(model);
        var first = design.Start().Look(design.SampleOf(10));
        var last = first.Look(design.SampleOf(size));

        var process = Models.CountProcess.UnderNull(design);
        var (alive, counts, scratch) = (new Numerics.Band(), new Numerics.Band(), new Numerics.Band());
        process.Advance(Numerics.Band.AtZero(), 0, 10, alive, scratch);
        alive.DropFrom(first.EventsToSignal!.Value);
        process.Advance(alive, 10, size, counts, scratch);
        Assert.Equal(first.AlphaSpent + counts.MassFrom(last.EventsToSignal!.Value), last.AlphaSpent, 1e-11);
        Assert.True(first.AlphaSpent + counts.MassFrom(last.EventsToSignal.Value - 1) > 0.05);
    }

    [Theory]
    [InlineData(Model.Poisson)]
    [InlineData(Model.Binomial)]
    [InlineData(Model.Conditional)]
    public void An_enormous_last_look_spends_what_is_left_in_little_memory(Model model)
    {
        var design = Spending(model);
        var first = design.Start().Look(design.SampleOf(10));
        var sample = model == Model.Binomial
            ? Sample.Events(Enumerable.Range(1, 300).Select(ratio => ((double)ratio, 33_000_000L)))
            : Sample.Expected(1e10);

        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var last = first.Look(sample);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 1_000_000);
        Assert.InRange(last.AlphaSpent, 0.0499, 0.05);
    }

    [Fact]
    public void Misuse_is_refused()
    {
        Assert.Throws<ArgumentException>(() => SequentialTest.Start(new Design(10), null));
        Assert.Throws<ArgumentException>(() => SequentialTest.Start(Matched, 3));
        Assert.Throws<ArgumentException>(() => Matched.Start().Look(Sample.Expected(1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sample.Expected(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sample.Events([(1, -1)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sample.Events([(0, 1)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Estimate.Of(Matched, Matched.SampleOf(3), 4));
    }

    private static Design Spending(Model model) => new(
        100,
        model: model,
        boundary: Boundary.Spending,
        ratio: model == Model.Binomial ? 1 : null,
        historicalEvents: model == Model.Conditional ? 50 : null);
}
