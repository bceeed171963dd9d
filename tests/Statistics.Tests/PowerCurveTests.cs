using Sequential.Statistics.Solver;

namespace Sequential.Statistics.Tests;

public sealed class PowerCurveTests
{
    private static readonly Design[] Monitored =
    [
        new(0.5, 4),
        new(20),
        new(20, 1, delay: 6, nullRr: 1.5),
        new(2_000),
        new(12, 1, model: Model.Binomial, ratio: 1),
        new(600, 3, model: Model.Binomial, ratio: 0.4),
        new(30, model: Model.Conditional, historicalEvents: 8) { History = History.FixedPeriod },
        new(400, model: Model.Conditional, historicalEvents: 900),
    ];

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(60)]
    public void One_recursion_gives_what_a_recursion_at_each_bias_gives(double llr) => Assert.All(Monitored, design =>
    {
        var process = Models.CountProcess.UnderNull(design);
        var most = Math.Min(process.MostEvents(design.Limit), 5_000);
        var value = Math.Min(llr, process.Llr(design.Limit, most));
        var events = Numerics.CountSearch.Least(design.MinEvents, most, 0, count => process.Llr(design.Limit, count) >= value);
        var steps = FlatBoundary.Of(design).At(value);
        var chances = new Chances(design, design.NullRr, new(null, 1));
        var curve = chances.ByBias(steps, events);

        Assert.All([-4, -1, -0.2, -0.03, 0, 0.02, 0.06, 0.2, 0.24, 0.3, 0.7, 1.5, 3], logBias =>
        {
            var exact = chances.WithBias(steps, logBias);
            Assert.Equal(exact, curve(logBias), 1e-16 + (1e-9 * exact));
        });
    });

    [Fact]
    public void A_calibration_past_its_budget_has_no_value_and_one_within_it_has_the_usual_one()
    {
        var design = new Design(200) { Dispersion = 2 };
        var bias = Bias.Normal(0.2, 0.25);
        var pValue = new SequentialPValue(design, 9);

        Assert.Null(pValue.CalibratedWithin(1e5, bias, 1e-12, null));
        Assert.Equal(new SequentialPValue(design, 9).Calibrated(bias), pValue.CalibratedWithin(1e12, bias, 1e-12, null));
    }
}
