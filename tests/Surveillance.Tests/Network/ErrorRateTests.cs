using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Xunit.Abstractions;

namespace Sequential.Surveillance.Tests;

/// <summary>
/// Simulated networks of 52 weeks, against an independent simulation's rates, within about three standard errors.
/// </summary>
[Trait("Pace", "Slow")]
public sealed class ErrorRateTests(ITestOutputHelper output)
{
    private const int Weeks = 52;

    private readonly MersenneTwister _random = new(1, threadSafe: false);

    [Fact]
    public void Discoveries_hold_the_false_share_that_signals_do_not()
    {
        Design[] designs = [new(20), new(50), new(100)];
        var templates = Array.ConvertAll(designs, design => new Scenario(design).Study);
        var networks = Enumerable.Range(0, 30).Select(_ => new Assessment(
            [
                .. Enumerable.Range(0, 2_000).Select(index => templates[index % 3] with
                {
                    Name = index < 100 ? $"real {index}" : $"{index}",
                    Evidence = Evidence.LargestLlr(designs[index % 3], Path(designs[index % 3].Limit, index < 100 ? 2 : 1)),
                }),
            ],
            new())).ToList();

        Check("FDR, BH", 0.025, 0.009, networks.Average(one => FalseShare(one, FdrMethod.Bh)));
        Check("FDR, BY", 0.003, 0.003, networks.Average(one => FalseShare(one, FdrMethod.By)));
        Check("Power, BH", 0.89, 0.02, networks.Average(one => Found(one, FdrMethod.Bh).Count(IsReal) / 100.0));

        static bool IsReal(RankedStudy study) => study.Study.StartsWith("real", StringComparison.Ordinal);

        static IEnumerable<RankedStudy> Found(Assessment network, FdrMethod method) =>
            network.Read(new(Method: method)).Value!.Families[0].Studies.Where(study => study.Discovery);

        static double FalseShare(Assessment network, FdrMethod method) =>
            Found(network, method).Average(study => IsReal(study) ? 0 : 1);
    }

    [Theory]
    [InlineData(20, 0.051)]
    [InlineData(50, 0.049)]
    public void Calibration_brings_a_biased_familys_false_alarms_back_to_alpha(int controls, double rate)
    {
        var (design, truth) = (new Design(50), Statistics.Bias.Normal(0.2, 0.25));
        var fits = Enumerable.Range(0, 100).Select(_ => new BiasFit(Enumerable.Range(0, controls)
            .Select(_ => new NegativeControl(design, 50, Poisson.Sample(_random, 50 * Bias())))).Bias).ToList();
        var weekly = fits.SelectMany(bias => Enumerable.Range(0, 30).Select(_ =>
            new SequentialPValue(design, Evidence.LargestLlr(design, Path(50, Bias()))).Calibrated(bias, 1e-4)));

        // The independent rates are of continuous monitoring, whose chance is exact for each fit. Weekly looks give less.
        Check("Uncalibrated", 0.41, 0.005, FalseAlarms(design));
        Check("Calibrated", rate, 0.011, fits.Average(bias => FalseAlarms(design with { Bias = bias })));
        Assert.InRange(weekly.Average(p => p <= 0.05 ? 1 : 0), 0.025, 0.06);

        double FalseAlarms(Design tested) =>
            new SequentialPValue(design, MaxSprt.CriticalValue(tested).Value!.Value).Calibrated(truth);

        double Bias() => Math.Exp(Normal.Sample(_random, 0.2, 0.25));
    }

    [Theory]
    [InlineData(1.5, 1, 0.097)]
    [InlineData(2, 1, 0.167)]
    [InlineData(4, 1, 0.342)]
    [InlineData(1.5, 1.5, 0.027)]
    [InlineData(2, 2, 0.028)]
    [InlineData(4, 4, 0.030)]
    public void A_design_that_allows_for_dispersion_holds_its_alpha(double truth, double allowed, double rate)
    {
        // Thresholds do not depend on the counts, so one study without events gives those of all.
        var study = new Scenario(new Design(100) { Dispersion = allowed });
        study.Submit([.. Enumerable.Range(1, Weeks).Select(week => Of(week, 0, decimal.Round(100m / Weeks, 9)))]);
        var looks = study.Looks;

        var signalled = Enumerable.Range(0, 15_000)
            .Average(_ => Path(100, 1, truth).Zip(looks).Any(pair => pair.First.Count >= pair.Second.EventsToSignal) ? 1 : 0);

        Check("False alarms", rate, 0.001 + (3 * Math.Sqrt(rate / 15_000)), signalled);
        Assert.True(truth != allowed || Math.Abs(looks[^1].AlphaSpent - rate) < 0.002, $"It spent {looks[^1].AlphaSpent}.");
    }

    private IEnumerable<(double Size, long Count)> Path(double limit, double rr, double dispersion = 1)
    {
        var (count, mean) = (0L, rr * limit / Weeks);
        return Enumerable.Range(1, Weeks).Select(week => (limit * week / Weeks, count += Poisson.Sample(
            _random, dispersion == 1 ? mean : 1e-300 + Gamma.Sample(_random, mean / (dispersion - 1), 1 / (dispersion - 1)))));
    }

    private void Check(string name, double expected, double tolerance, double actual)
    {
        output.WriteLine($"{name}: {actual:F4}, against {expected}");
        Assert.Equal(expected, actual, tolerance);
    }
}
