using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>Draws a network's studies and reports. The same settings always give the same files.</summary>
/// <param name="Designs">Given to the studies in turn.</param>
/// <param name="Studies">How many studies.</param>
/// <param name="Periods">How many periods each reports. A study reaches its limit in about the last.</param>
/// <param name="Sites">How many sites report each period; 0 for reports without a site.</param>
/// <param name="Elevated">
/// The share of studies, evenly spread, whose true relative risk is <paramref name="Rr"/> and not the null's.
/// </param>
/// <param name="Rr">The true relative risk of the elevated studies.</param>
/// <param name="Seed">The random seed.</param>
internal sealed record SimulatedNetwork(
    IReadOnlyList<Design> Designs, int Studies, int Periods, int Sites, double Elevated, double Rr, int Seed)
{
    public const string Prefix = "sim-";

    private const int Outcomes = 10;

    public string? Family { get; init; }

    /// <summary>Negative controls, which follow the studies.</summary>
    public int Controls { get; init; }

    /// <summary>Each study and control draws its own bias from this.</summary>
    public Bias? Bias { get; init; }

    /// <summary>The true variance of a count over its mean.</summary>
    public double Dispersion { get; init; } = 1;

    public int Count => Studies + Controls;

    private bool IsBinomial => Designs[0].Model == Model.Binomial;

    public IEnumerable<string> StudyLines()
    {
        var fields = StudyDesign.From(Designs[0]).Fields().Where(field => field.Value is not null)
            .Select(field => field.Name).ToList();
        string[] sites = Sites > 0 ? [string.Join(';', Enumerable.Range(0, Sites).Select(SiteName))] : [];
        string[] labels = Family is null && Controls == 0 ? [] : ["family", "negative_control"];
        yield return Csv.Line(
            ["study", "title", "product", "outcome", .. fields.Select(JsonNamingPolicy.SnakeCaseLower.ConvertName),
             .. sites.Select(_ => "sites"), .. labels]);
        for (var study = 0; study < Count; study++)
        {
            var design = StudyDesign.From(DesignOf(study)).Fields().Select(field => field.Value).OfType<string>();
            yield return Csv.Line([
                StudyName(study), $"Simulated with true RR {TrueRr(study)}", .. Subject(study),
                .. design, .. sites,
                .. new object?[] { Family, study >= Studies }.Take(labels.Length)]);
        }
    }

    public IEnumerable<string> ReportLines()
    {
        var random = new MersenneTwister(Seed, threadSafe: false);
        string[] counts = IsBinomial ? ["cases", "controls"] : ["observed", "expected"];
        yield return Csv.Line(["study", "period", .. Sites > 0 ? ["site"] : Array.Empty<string>(), .. counts]);
        for (var study = 0; study < Count; study++)
        {
            // A conditional study's baseline is an estimate, so the truth differs from it by that estimate's error.
            // A fixed period runs on after its last event, which this allows for as the design does.
            var design = DesignOf(study);
            var unfinished = design.History == History.FixedPeriod ? 1 : 0;
            var rr = TrueRr(study)
                * (design.HistoricalEvents is { } events ? Gamma.Sample(random, events + unfinished, events) : 1)
                * (Bias is { } bias ? Math.Exp(Normal.Sample(random, bias.Mean, bias.Sd)) : 1);
            for (var period = 1; period <= Periods; period++)
            {
                for (var site = 0; site < Math.Max(1, Sites); site++)
                {
                    var size = design.Limit / Periods / Math.Max(1, Sites) * ContinuousUniform.Sample(random, 0.5, 1.5);
                    string[] named = Sites > 0 ? [SiteName(site)] : [];
                    yield return Csv.Line([StudyName(study), period, .. named, .. Draw(random, design, size, rr)]);
                }
            }
        }
    }

    private object[] Draw(Random random, Design design, double size, double rr)
    {
        if (design.Ratio is { } ratio)
        {
            // Given their sum, two Poisson counts are binomial.
            return [Poisson.Sample(random, size * rr / (rr + ratio)), Poisson.Sample(random, size * ratio / (rr + ratio))];
        }

        var expected = Math.Max(1e-15, Math.Round(size, Math.Clamp(3 - (int)Math.Floor(Math.Log10(size)), 0, 15)));

        // A Poisson count whose mean is gamma is negative binomial.
        var mean = Dispersion > 1 ? Gamma.Sample(random, rr * expected / (Dispersion - 1), 1 / (Dispersion - 1)) : rr * expected;
        return [mean > 0 ? Poisson.Sample(random, mean) : 0, (decimal)expected];
    }

    /// <summary>A family is of one product.</summary>
    private string[] Subject(int study) => Family is null
        ? [$"Simulated product {(study / Outcomes) + 1}", $"Simulated outcome {(study % Outcomes) + 1}"]
        : [$"Simulated product of {Family}", $"Simulated outcome {study + 1}"];

    private static string SiteName(int site) => $"site-{site + 1:00}";

    private string StudyName(int study) => Prefix + (Family is null ? "" : $"{Family}-") + (study < Studies ? "" : "control-")
        + (study < Studies ? study + 1 : study + 1 - Studies)
        .ToString($"D{Math.Max(3, $"{Math.Max(Studies, Controls)}".Length)}", null);

    private Design DesignOf(int study) => Designs[study % Designs.Count];

    private double TrueRr(int study) => study >= Studies ? 1
        : Math.Floor((study + 1) * (decimal)Elevated) > Math.Floor(study * (decimal)Elevated) ? Rr : DesignOf(study).NullRr;
}
