using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

public sealed class DispersionAndBiasTests
{
    [Theory]
    [InlineData(1.0001, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 2.5)]
    public void A_dispersed_designs_time_to_signal_is_that_of_simulated_clusters(double dispersion, double rr)
    {
        const int Studies = 100_000;
        var (design, random) = (new Design(20) { Dispersion = dispersion }, new Random(1));
        var (solved, results) = MaxSprt.Power(design, [rr]);
        var times = Enumerable.Range(0, Studies).Select(_ => SignalTime()).OfType<double>().ToList();

        Assert.Equal(results[0].Power, (double)times.Count / Studies, 4 * Math.Sqrt(results[0].Power / Studies));
        Assert.Equal(results[0].TimeToSignal!.Value, times.Average(), 4 * 6 / Math.Sqrt(times.Count));

        double? SignalTime()
        {
            var (rate, q) = (rr * Math.Log(dispersion) / (dispersion - 1), 1 - (1 / dispersion));
            for (var (time, count) = (0.0, 0); (time += Exponential.Sample(random, rate)) <= 20;)
            {
                var (size, left) = (1, random.NextDouble() * Math.Log(dispersion));
                while ((left -= Math.Pow(q, size) / size) > 0)
                {
                    size++;
                }

                if ((count += size) >= 4 && count > time && time - count + (count * Math.Log(count / time)) >= solved.Value)
                {
                    return time;
                }
            }

            return null;
        }
    }

    [Theory]
    [InlineData(2, 7)]
    [InlineData(40, 900)]
    [InlineData(2, 5e6)]
    public void A_first_look_spends_the_negative_binomial_tail_and_has_its_interval(double dispersion, double size)
    {
        var design = new Design(5, boundary: Boundary.Spending) { Dispersion = dispersion };

        var test = SequentialTest.Start(design, null).Look(Sample.Expected(size));
        var (count, estimate) = (test.EventsToSignal!.Value, Estimate.Of(design, Sample.Expected(size), (long)size));

        Assert.Equal(Tail(size, count), test.AlphaSpent, 1e-4 * test.AlphaSpent);
        Assert.True(Tail(size, count - 1) > 0.05);
        Assert.Equal(0.025, Tail(estimate.RrLower!.Value * size, (long)size), 1e-5);
        Assert.Equal(0.975, Tail(estimate.RrUpper!.Value * size, (long)size + 1), 1e-5);

        double Tail(double mean, long least) =>
            Enumerable.Range(0, 50_000).Select(more => least + (double)more).Sum(k => Math.Exp(
            SpecialFunctions.GammaLn(k + (mean / (dispersion - 1))) - SpecialFunctions.GammaLn(mean / (dispersion - 1))
            - SpecialFunctions.GammaLn(k + 1) + (k * Math.Log(1 - (1 / dispersion)))
            - (mean / (dispersion - 1) * Math.Log(dispersion))));
    }

    /// <summary>The figures for real negative controls, whose fitted bias is close to this normal one.</summary>
    [Fact]
    public void Power_is_averaged_over_the_bias()
    {
        var (solved, results) = MaxSprt.Power(new Design(20) { Bias = Bias.Normal(0.413, 0.647) }, [1, 2, 4, 8]);

        Assert.Equal(64.1, solved.Value!.Value, 1.5);
        Assert.Equal(0.05, results[0].Power, 1e-9);
        Assert.All(results.Skip(1).Zip([0.28, 0.69, 0.94]), pair => Assert.Equal(pair.Second, pair.First.Power, 0.01));
    }

    [Fact]
    public void A_biased_design_is_sized_unless_no_limit_could_tell_the_risk_from_the_bias()
    {
        var design = new Design(1) { Bias = Bias.Normal(0.1, 0.2) };

        var sized = MaxSprt.SampleSize(design, rr: 3, power: 0.9);

        Assert.Equal(0.9, sized.Performance.Power, 1e-6);
        Assert.True(sized.Design.Limit > MaxSprt.SampleSize(new(1), 3, 0.9).Design.Limit);
        Assert.Contains("above 0.65", Assert.Throws<DesignException>(() => MaxSprt.SampleSize(design, 1.5, 0.9)).Reason);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_design_solves_and_its_own_critical_value_has_a_p_value_of_its_alpha(int seed)
    {
        var random = new Random(seed);
        var (limit, bias) =
            (random.Next(15, 300), Bias.Normal(random.NextDouble() - 0.1, random.Next(6) * random.NextDouble() / 5));
        var design = (seed % 4) switch
        {
            0 => new Design(limit, delay: random.Next(2) * 5),
            1 => new Design(limit) { Dispersion = 1 + (4 * random.NextDouble()) },
            2 => new Design(limit, model: Model.Binomial, ratio: 6),
            _ => new Design(limit / 4.0, model: Model.Conditional, historicalEvents: random.Next(20, 200)),
        };

        var solved = MaxSprt.CriticalValue(design with { Bias = bias });
        var pValue = new SequentialPValue(design, solved.Value!.Value + 1e-9);

        Assert.Equal(solved.AttainedAlpha, pValue.Calibrated(bias), 1e-8);
        Assert.Equal(solved.AttainedAlpha, pValue.Calibrated(bias, tolerance: 1e-5), 1e-4 * solved.AttainedAlpha);
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [InlineData(Model.Poisson)]
    [InlineData(Model.Conditional)]
    public void Absurd_counts_still_have_a_p_value(Model model)
    {
        var design = new Design(20, model: model, historicalEvents: model == Model.Conditional ? 30 : null);

        var pValue = new SequentialPValue(design, Evidence.LargestLlr(design, [(1e-9, 900_000_000), (1e9, 1_000_000_000)]));

        Assert.Equal(SequentialPValue.Floor, pValue.Plain());
        Assert.InRange(pValue.Calibrated(Bias.Normal(0.2, 0.25), 1e-5), SequentialPValue.Floor, 1e-9);
    }

    [Fact]
    public void What_does_not_apply_is_refused()
    {
        var binomial = new Design(50, model: Model.Binomial, ratio: 1);

        Assert.Equal(
            ["dispersion", "dispersion", "limit", "biasMean", "biasSd", "limit"],
            new Func<object>[]
            {
                () => binomial with { Dispersion = 2 },
                () => new Design(5) { Dispersion = double.NaN },
                () => new Design(100_001) { Dispersion = 100 },
                () => new Design(5, boundary: Boundary.Spending) { Bias = Bias.Normal(0, 0) },
                () => Bias.Normal(0, -1),
                () => new Design(10_001) { Bias = Bias.Normal(0, 0) },
            }.Select(make => Assert.Throws<DesignException>(make).Field));
    }
}
