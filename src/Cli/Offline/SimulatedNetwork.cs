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

    private bool IsBinomial => Designs[0].Model == Model.Binomial;

    public IEnumerable<string> StudyLines()
    {
        var fields = StudyDesign.From(Designs[0]).Fields().Where(field => field.Value is not null)
            .Select(field => field.Name).ToList();
        string[] sites = Sites > 0 ? [string.Join(';', Enumerable.Range(0, Sites).Select(SiteName))] : [];
        yield return Csv.Line(
            ["study", "title", "product", "outcome", .. fields.Select(JsonNamingPolicy.SnakeCaseLower.ConvertName),
             .. sites.Select(_ => "sites")]);
        for (var study = 0; study < Studies; study++)
        {
            var design = StudyDesign.From(DesignOf(study)).Fields().Select(field => field.Value).OfType<string>();
            yield return Csv.Line([
                StudyName(study), $"Simulated with true RR {TrueRr(study)}", $"Simulated product {(study / Outcomes) + 1}",
                $"Simulated outcome {(study % Outcomes) + 1}", .. design, .. sites]);
        }
    }

    public IEnumerable<string> ReportLines()
    {
        var random = new MersenneTwister(Seed, threadSafe: false);
        string[] counts = IsBinomial ? ["cases", "controls"] : ["observed", "expected"];
        yield return Csv.Line(["study", "period", .. Sites > 0 ? ["site"] : Array.Empty<string>(), .. counts]);
        for (var study = 0; study < Studies; study++)
        {
            // A conditional study's baseline is an estimate, so the truth differs from it by that estimate's error.
            var design = DesignOf(study);
            var rr = TrueRr(study) * (design.HistoricalEvents is { } events ? Gamma.Sample(random, events, events) : 1);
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

    private static object[] Draw(Random random, Design design, double size, double rr)
    {
        if (design.Ratio is { } ratio)
        {
            // Given their sum, two Poisson counts are binomial.
            return [Poisson.Sample(random, size * rr / (rr + ratio)), Poisson.Sample(random, size * ratio / (rr + ratio))];
        }

        var expected = Math.Max(1e-15, Math.Round(size, Math.Clamp(3 - (int)Math.Floor(Math.Log10(size)), 0, 15)));
        return [Poisson.Sample(random, rr * expected), (decimal)expected];
    }

    private static string SiteName(int site) => $"site-{site + 1:00}";

    private string StudyName(int study) => Prefix + (study + 1).ToString($"D{Math.Max(3, $"{Studies}".Length)}", null);

    private Design DesignOf(int study) => Designs[study % Designs.Count];

    private double TrueRr(int study) =>
        Math.Floor((study + 1) * (decimal)Elevated) > Math.Floor(study * (decimal)Elevated) ? Rr : DesignOf(study).NullRr;
}
