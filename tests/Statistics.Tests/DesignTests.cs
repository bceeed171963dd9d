namespace Sequential.Statistics.Tests;

public sealed class DesignTests
{
    private static readonly (string Field, string Words, Func<Design> Build)[] Invalid =
    [
        ("limit", "above 0", () => new Design(0)),
        ("limit", "above 0", () => new Design(double.NaN)),
        ("limit", "at least 1e-9", () => new Design(1e-300)),
        ("limit", "at most 1,000,000", () => new Design(1_000_001)),
        ("limit", "at most 400,000", () => new Design(400_001, nullRr: 10)),
        ("limit", "at most 19,950", () => new Design(19_951, model: Model.Conditional, historicalEvents: 100)),
        ("limit", "whole", () => new Design(10.5, model: Model.Binomial, ratio: 1)),
        ("minEvents", "at least 1", () => new Design(10, minEvents: 0)),
        ("delay", "0 to the limit", () => new Design(10, delay: 11)),
        ("delay", "0 to the limit", () => new Design(10, delay: double.NaN)),
        ("delay", "whole", () => new Design(10, delay: 0.5, model: Model.Binomial, ratio: 1)),
        ("alpha", "1e-7 to 0.5", () => new Design(10, alpha: 0.51)),
        ("alpha", "1e-7 to 0.5", () => new Design(10, alpha: double.NaN)),
        ("nullRr", "0.01 to 100", () => new Design(10, nullRr: 0)),
        ("model", "must be", () => new Design(10, model: (Model)7)),
        ("boundary", "must be", () => new Design(10, boundary: (Boundary)7)),
        ("rho", "only", () => new Design(10, rho: 1)),
        ("rho", "above 0", () => new Design(10, boundary: Boundary.Spending, rho: double.NaN)),
        ("ratio", "only", () => new Design(10, ratio: 1)),
        ("ratio", "needs", () => new Design(10, model: Model.Binomial)),
        ("ratio", "must be from", () => new Design(10, model: Model.Binomial, ratio: 0)),
        ("historicalEvents", "only", () => new Design(10, historicalEvents: 5)),
        ("historicalEvents", "needs", () => new Design(10, model: Model.Conditional)),
        ("historicalEvents", "at least 1", () => new Design(10, model: Model.Conditional, historicalEvents: 0)),
        ("groupSizes", "at least one", () => new Design(10, groupSizes: [])),
        ("groupSizes", "size 2 is 0", () => new Design(10, groupSizes: [10, 0])),
        ("groupSizes", "size 1 is Infinity", () => new Design(10, groupSizes: [double.PositiveInfinity])),
        ("groupSizes", "add up to 9", () => new Design(10, groupSizes: [4, 5])),
        ("groupSizes", "whole", () => new Design(10, model: Model.Binomial, ratio: 1, groupSizes: [2.5])),
        ("groupSizes", "1,000,000 looks", () => new Design(1_000_000, groupSizes: [1e-9])),
        ("groupSizes", "100,000 looks", () => new Design(100_001, boundary: Boundary.Spending, groupSizes: [1])),
    ];

    [Fact]
    public void An_invalid_design_is_refused_with_its_field_and_cause() => Assert.All(Invalid, invalid =>
    {
        var refusal = Assert.Throws<DesignException>(invalid.Build);
        Assert.Equal(invalid.Field, refusal.Field);
        Assert.Contains(invalid.Words, refusal.Reason, StringComparison.Ordinal);
    });

    [Fact]
    public void Designs_compare_by_value_and_keep_their_own_group_sizes()
    {
        double[] sizes = [4, 6];
        var design = new Design(10, boundary: Boundary.Spending, groupSizes: sizes);
        var same = new Design(10, delay: -0.0, boundary: Boundary.Spending, rho: 0.5, groupSizes: [4, 6]);
        Array.Reverse(sizes);

        Assert.Equal(same, design);
        Assert.Equal(same.GetHashCode(), design.GetHashCode());
        Assert.NotEqual(new Design(10, boundary: Boundary.Spending, groupSizes: sizes), design);
    }
}
