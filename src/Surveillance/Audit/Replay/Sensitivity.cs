using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>How a what-if replay changes a study's baseline and its data.</summary>
public sealed record Sensitivity
{
    /// <summary>Multiplies every expected count.</summary>
    public double? ScaleExpected { get; init; }

    /// <summary>In place of their strata's, and in the study's own unit.</summary>
    public IReadOnlyList<BaselineRate> BaselineRates { get; init; } = [];

    public IReadOnlyList<string> WithoutSites { get; init; } = [];

    public IReadOnlyList<string> WithoutStrata { get; init; } = [];

    private decimal Scale => Exact.ToDecimal(ScaleExpected ?? 1);

    /// <summary>A change that would alter nothing is refused, since its result would pass for a finding.</summary>
    internal Refusal? Fault(StudyState actual)
    {
        var sources = actual.Received.Sources;
        var rated =
            sources.Where(source => source.Value.Entries.Exists(entry => entry.Exposure is { Measure: not Measure.Expected }))
                .Select(source => source.Key.Stratum?.Key).ToHashSet();
        List<Problem> problems =
        [
            .. ScaleExpected is null ? []
                : actual.Design.Model == Model.Binomial
                    ? [new("scaleExpected", "A binomial study has no expected counts of its own. Give another nullRr instead.")]
                : ScaleExpected is >= 0.001 and <= 1000 ? Array.Empty<Problem>()
                : [new("scaleExpected", "Must be from 0.001 to 1,000.")],
            .. RegistrationRules.RateFaults(BaselineRates, actual.Design.Model),
            .. Unknown("withoutSite", WithoutSites, actual.Sites),
            .. Unknown("withoutStratum", WithoutStrata, actual.Strata),
            .. Unknown("baselineRate", BaselineRates.Select(rate => rate.Stratum).OfType<string>(), actual.Strata),
        ];
        if (problems is [] && BaselineRates.Count > 0
            && !BaselineRates.Any(rate => rated.Contains(Source.Of(null, rate.Stratum).Stratum?.Key)))
        {
            problems.Add(
                new("baselineRate", "No report's expected count comes from these rates. Scale the expected counts instead."));
        }

        return problems is [] ? null : Refusal.Invalid(problems);

        static IEnumerable<Problem> Unknown(string field, IEnumerable<string> names, IReadOnlySet<Name> known) =>
            from text in names
            where !(Name.TryParse(text, out var name, out _) && known.Contains(name))
            select new Problem(field, $"The study has none named {Text.Quote(text)}.");
    }

    internal Registration Apply(Registration registration, StudyState actual) => registration with
    {
        Sites = Kept(registration.Sites ?? []),
        BaselineRates = [.. actual.WithRates(BaselineRates).Rates.Select(rate => rate with { Rate = rate.Rate * Scale })],
    };

    internal StudyEvent Apply(StudyEvent fact) => fact switch
    {
        ReportsReceived received => received with
        {
            Reports =
                [.. received.Reports.Where(one => !IsAmong(one.Site, WithoutSites) && !IsAmong(one.Stratum, WithoutStrata))],
        },
        SitesAmended amended => amended with { Added = Kept(amended.Added), Dropped = Kept(amended.Dropped) },
        _ => fact,
    };

    internal ReceivedReport Apply(ReceivedReport report) =>
        report with { Expected = report.Expected * Scale, FullExpected = report.FullExpected * Scale };

    private static bool IsAmong(string? name, IReadOnlyList<string> names) =>
        name is not null && names.Any(other => Name.Parse(other).Equals(Name.Parse(name)));

    private List<string> Kept(IReadOnlyList<string> sites) => [.. sites.Where(site => !IsAmong(site, WithoutSites))];
}
