using MathNet.Numerics.Distributions;
using Xunit.Abstractions;
using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

/// <summary>Simulated seasons under the null, in which records come late and denominators move.</summary>
[Trait("Pace", "Slow")]
public sealed class LateRecordTests(ITestOutputHelper output)
{
    private const int Runs = 2_000;
    private const int Weeks = 6;
    private const int HistoricalEvents = 40;
    private const double Alpha = 0.1;

    private static readonly string[] Sites = ["N", "S"];

    [Theory]
    [InlineData(Model.Poisson, Boundary.Flat, false)]
    [InlineData(Model.Poisson, Boundary.Spending, false)]
    [InlineData(Model.Poisson, Boundary.Spending, true)]
    [InlineData(Model.Conditional, Boundary.Spending, false)]
    [InlineData(Model.Binomial, Boundary.Spending, false)]
    public void False_signals_come_as_often_as_the_alpha_spent_says(Model model, Boundary boundary, bool losesExposure)
    {
        var design = new StudyDesign
        {
            Model = model,
            Boundary = boundary,
            Alpha = Alpha,
            Limit = model == Model.Binomial ? 24 : 11,
            Ratio = model == Model.Binomial ? 1 : null,
            HistoricalEvents = model == Model.Conditional ? HistoricalEvents : null,
        };
        var start = new Scenario(new Registration { Design = design, Sites = Sites }).State.WithoutInputs();
        var random = new Random(26);
        var signals = 0;
        var spent = new List<double>();
        for (var run = 0; run < Runs; run++)
        {
            var reports = Simulate(random, model, losesExposure);
            var study = start.Decide(new SubmitReports(new() { Reports = reports })).Value!.State;
            signals += study.Signal is null ? 0 : 1;
            if (study.Signal is null)
            {
                spent.Add(study.LastLook!.AlphaSpent);
            }

            Assert.True(losesExposure || !study.Revised);
        }

        var rate = (double)signals / Runs;
        var error = Math.Sqrt(Alpha * (1 - Alpha) / Runs);
        output.WriteLine($"{model}, {boundary}, lost exposure {losesExposure}: {rate:F4} signalled, {spent.Average():F4} spent.");
        Assert.InRange(spent.Max(), 0, Alpha);
        Assert.InRange(rate, losesExposure ? Alpha / 3 : spent.Average() - (3 * error), spent.Average() + (3 * error));
    }

    /// <summary>Every site's extractions. A week's people come on record in three parts, with their events.</summary>
    private static List<Report> Simulate(Random random, Model model, bool losesExposure)
    {
        // A conditional study's expected counts rest on a baseline that was itself counted with error.
        var truth = model == Model.Conditional ? Gamma.Sample(random, HistoricalEvents, HistoricalEvents) : 1;
        decimal[] parts = [0.6m, 0.3m, 0.1m];
        List<Report> reports = [];
        foreach (var site in Sites)
        {
            for (var week = 2; week < 2 + Weeks; week++)
            {
                var events = Array.ConvertAll(parts, part => Poisson.Sample(random, truth * (double)part));
                var controls = Array.ConvertAll(parts, part => Poisson.Sample(random, (double)part));

                // An enrolment that is ended afterwards takes its share of the first part's events with it.
                var lost = losesExposure ? Binomial.Sample(random, 0.1, events[0]) : 0;
                for (var age = 0; week + age < 4 + Weeks; age++)
                {
                    var known = Math.Min(age + 1, parts.Length);
                    var hasLost = losesExposure && age >= parts.Length;
                    var count = events[..known].Sum() - (hasLost ? lost : 0);
                    var report = model == Model.Binomial
                        ? Cases(Week(week), count, controls[..known].Sum())
                        : Of(Week(week), count, parts[..known].Sum() - (hasLost ? 0.06m : 0));
                    reports.Add(report with { Site = site, ExtractedAt = At(EndOf(week + age)) });
                }
            }
        }

        return reports;
    }
}
