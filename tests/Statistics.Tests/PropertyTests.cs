using CsCheck;

namespace Sequential.Statistics.Tests;

public sealed class PropertyTests
{
    [Fact]
    public void The_plain_recursion_confirms_alpha_on_both_sides_of_the_value() => Designs.Solvable.Each(300, design =>
    {
        var result = MaxSprt.CriticalValue(design);

        Assert.InRange(result.AttainedAlpha, 0, design.Alpha);
        Assert.Equal(PlainRecursion.Run(design, result.Value, design.NullRr).Power, result.AttainedAlpha, 1e-10);
        if (result.Conservative)
        {
            Assert.InRange(result.Value!.Value - result.LiberalValue!.Value, 1e-13, 1e-6);
            Assert.Equal(PlainRecursion.Run(design, result.LiberalValue, design.NullRr).Power, result.LiberalAlpha!.Value, 1e-10);
            Assert.True(result.LiberalAlpha > design.Alpha);
        }
        else if (design.Boundary == Boundary.Flat)
        {
            Assert.Equal(design.Alpha, result.AttainedAlpha, 1e-10 * design.Alpha);
        }
    });

    [Fact]
    public void The_plain_recursion_confirms_power_and_times() => Designs.Solvable.Select(Gen.Double[1.2, 4]).Each(200, test =>
    {
        var (design, rr) = test;
        var analysis = MaxSprt.Power(design, [rr]);
        var (result, plain) = (analysis.Results[0], PlainRecursion.Run(design, analysis.CriticalValue.Value, rr));

        Assert.Equal(plain.Power, result.Power, 1e-10);
        Assert.Equal(plain.SampleSize, result.SampleSize, 1e-8);
        if (plain.Power > 1e-4)
        {
            Assert.Equal(plain.TimeToSignal, result.TimeToSignal!.Value, 1e-6);
        }
    });

    [Fact]
    public void A_study_that_keeps_to_its_plan_spends_the_attained_alpha() =>
        Designs.Solvable.Where(design => PlainRecursion.Looks(design) is not null).Each(300, design =>
        {
            var test = PlainRecursion.Looks(design)!.Aggregate(design.Start(), (test, size) => test.Look(design.SampleOf(size)));
            Assert.Equal(MaxSprt.CriticalValue(design).AttainedAlpha, test.AlphaSpent, 1e-13);
        });

    [Fact]
    public void Looks_off_the_plan_hold_alpha_and_replay_exactly() =>
        Designs.Solvable.Select(Gen.Double[0.0, 1.0].Array[1, 25], Gen.Double[1.0, 3.0]).Each(300, test =>
        {
            var (design, fractions, overshoot) = test;
            var sizes = fractions.Order().Append(overshoot).Select(share => Math.Ceiling(share * design.Limit * 8) / 8);
            var (live, replayed) = (design.Start(), design.Start());
            var plain = new PlainRecursion(design, design.NullRr);
            foreach (var sample in sizes.Select(design.SampleOf).DistinctBy(sample => sample.Size))
            {
                live = live.Look(sample);
                replayed = replayed.Replay(sample, live.EventsToSignal);
                if (live.EventsToSignal is { } threshold)
                {
                    plain.Step(sample.Size, (int)threshold);
                }

                Assert.Equal((live.EventsToSignal, live.AlphaSpent), (replayed.EventsToSignal, replayed.AlphaSpent));
                Assert.Equal(plain.Power, live.AlphaSpent, 1e-11);
                Assert.InRange(live.AlphaSpent, 0, design.Alpha);
            }
        });

    [Fact]
    public void A_suggested_limit_works_as_printed_and_a_slightly_smaller_one_does_not() =>
        Designs.Any.Where(design => design.GroupSizes is not { Count: > 1 } && design.IsRefused()).Each(100, design =>
        {
            var refusal = Designs.Refusal(design)!;
            var limit = refusal.SmallestLimit!.Value;

            Assert.EndsWith(FormattableString.Invariant($" is {limit}."), refusal.Reason, StringComparison.Ordinal);
            Assert.False(design.WithLimit(limit).IsRefused());
            Assert.True(design.WithLimit(design.Ratio is null ? limit * (1 - 2e-6) : limit - 1).IsRefused());
        });

    [Fact]
    public void No_smaller_limit_attains_the_power() =>
        Designs.Any.Where(design => design is { GroupSizes: not { Count: > 1 }, Alpha: > 0.001, HistoricalEvents: not 12 })
            .Select(Gen.Double[2.0, 4.0], Gen.OneOf(0.6, 0.8, 0.9))
            .Each(60, test =>
            {
                var (design, rr, power) = (test.Item1, test.Item2 * test.Item1.NullRr, test.Item3);
                var found = MaxSprt.SampleSize(design, rr, power);
                Assert.Equal(MaxSprt.Power(design.WithLimit(found.Limit), rr), found.Performance);
                Assert.True(found.Performance.Power >= power);

                var smaller = (design.GroupSizes?[0] ?? (design.Model == Model.Binomial ? 1 : 0)) is > 0 and var unit
                    ? Enumerable.Range(1, (int)Math.Round(found.Limit / unit) - 1).Select(groups => groups * unit)
                    : Enumerable.Range(0, 40).Select(i => found.Limit * (1 - 1e-6 - (i * 0.005)));
                Assert.DoesNotContain(
                    smaller.Where(limit => limit >= design.Delay).Select(limit => design.WithLimit(limit)),
                    shorter => !shorter.IsRefused() && MaxSprt.Power(shorter, rr).Power >= power);
            });
}
