namespace Sequential.Statistics.Tests;

/// <summary>Random designs with every option, on looks that nobody planned.</summary>
public sealed class OptionPropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 60)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Alpha_is_held_and_a_saved_test_goes_on_to_the_same_thresholds_and_estimates(int seed)
    {
        var random = new Random(seed);
        var design = Draw(random);
        var solved = MaxSprt.CriticalValue(design);
        var start = SequentialTest.Start(design, solved.Value, solved.Lower?.Value);
        var (test, size) = (start, 0);

        while (size < design.Limit)
        {
            size += random.Next(1, 25);
            var sample = design.Ratio is { } ratio ? Sample.Events([(ratio, size)]) : Sample.Expected(size);
            var (next, resumed) = (test.Look(sample), start.Resume(test.Save()).Look(sample));

            Assert.InRange(next.AlphaSpent, test.AlphaSpent, design.Alpha * (1 + 1e-9));
            Assert.False(next.LowerEventsToSignal >= next.EventsToSignal);
            Assert.Equal(next.Save(), resumed.Save());
            test = next;
        }

        // The least count that signals has the alpha spent as its p-value.
        if (design.Tails == Tails.Upper && test.EventsToSignal is { } count && test.Adjust(count) is { } adjusted)
        {
            Assert.Equal(test.AlphaSpent, adjusted.PValue, 1e-9);
            Assert.InRange(adjusted.Rr ?? double.MaxValue, adjusted.RrLower, adjusted.RrUpper ?? double.MaxValue);
        }
    }

    private static Design Draw(Random random)
    {
        var (model, spends) = ((Model)random.Next(3), random.Next(3) > 0);
        var design = new Design(
            random.Next(40, 120), random.Next(1, 5), model: model, boundary: spends ? Boundary.Spending : Boundary.Flat,
            ratio: model == Model.Binomial ? random.Next(1, 4) : null,
            historicalEvents: model == Model.Conditional ? random.Next(20, 200) : null)
        {
            Tails = (Tails)random.Next(3),
            History = model == Model.Conditional ? (History)random.Next(2) : null,
        };
        return !spends ? design
            : (Spending)random.Next(5) is not Spending.Table and var shape ? design with { Spending = shape }
            : design with { SpendingTable = [new(10, 0.01), new(30, 0.02)] };
    }
}
