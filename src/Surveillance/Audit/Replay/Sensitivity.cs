using System.Collections.Immutable;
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

    /// <summary>Names, or patterns such as <c>12-29 *</c>.</summary>
    public IReadOnlyList<string> WithoutStrata { get; init; } = [];

    /// <summary>The same for the only strata to keep. By default, all are kept.</summary>
    public IReadOnlyList<string> OnlyStrata { get; init; } = [];

    private decimal Scale => Exact.ToDecimal(ScaleExpected ?? 1);

    /// <summary>A change that would alter nothing is refused, since its result would pass for a finding.</summary>
    internal Refusal? Fault(StudyState actual)
    {
        List<Problem> problems =
        [
            .. ScaleFaults(actual.Design.Model),
            .. RegistrationRules.RateFaults(BaselineRates, actual.Design.Model),
            .. Unknown("withoutSite", WithoutSites, actual.Sites),
            .. Unmatched("withoutStratum", WithoutStrata, actual),
            .. Unmatched("onlyStratum", OnlyStrata, actual),
            .. Unknown("baselineRate", BaselineRates.Select(rate => rate.Stratum).OfType<string>(), actual.Strata),
        ];
        if (problems is [] && BaselineRates.Count > 0 && !ChangesAnyExpectedCount(actual))
        {
            problems.Add(
                new("baselineRate", "No report's expected count comes from these rates. Scale the expected counts instead."));
        }

        return problems is [] ? null : Refusal.Invalid(problems);
    }

    /// <summary>With each pattern replaced by the strata that it names, which <see cref="Apply(StudyEvent)"/> needs.</summary>
    internal Sensitivity WithStrataNamed(StudyState actual) => this with
    {
        WithoutStrata = Matching(WithoutStrata, actual),
        OnlyStrata = Matching(OnlyStrata, actual),
    };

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
                [.. received.Reports.Where(one => Keeps(one.Site, one.Stratum))],
        },
        SitesAmended amended => amended with { Added = Kept(amended.Added), Dropped = Kept(amended.Dropped) },
        _ => fact,
    };

    internal ReceivedReport Apply(ReceivedReport report) =>
        report with { Expected = report.Expected * Scale, FullExpected = report.FullExpected * Scale };

    private static List<string> Matching(IEnumerable<string> patterns, StudyState actual) =>
        [.. patterns.SelectMany(pattern => StratumNames.Matching(pattern, actual)).Distinct().Select(name => name.Spelling)];

    private static IEnumerable<Problem> Unknown(string field, IEnumerable<string> names, ImmutableHashSet<Name> known) =>
        from text in names
        where !(Name.TryParse(text, out var name, out _) && known.Contains(name))
        select new Problem(field, $"The study has none named {Text.Quote(text)}.");

    private static IEnumerable<Problem> Unmatched(string field, IEnumerable<string> patterns, StudyState actual) =>
        from pattern in patterns
        where StratumNames.Matching(pattern, actual) is []
        select new Problem(field, $"The study has none named {Text.Quote(pattern)}.");

    private static bool IsAmong(string? name, IReadOnlyList<string> names) =>
        name is not null && names.Any(other => Name.Parse(other).Equals(Name.Parse(name)));

    private bool Keeps(string? site, string? stratum) =>
        !IsAmong(site, WithoutSites) && !IsAmong(stratum, WithoutStrata) && (OnlyStrata is [] || IsAmong(stratum, OnlyStrata));

    private Problem[] ScaleFaults(Model model) => ScaleExpected switch
    {
        null => [],
        _ when model == Model.Binomial =>
            [new("scaleExpected", "A binomial study has no expected counts of its own. Give another nullRr instead.")],
        >= 0.001 and <= 1000 => [],
        _ => [new("scaleExpected", "Must be from 0.001 to 1,000.")],
    };

    private bool ChangesAnyExpectedCount(StudyState actual)
    {
        var strataWithRates = actual.Received.Sources
            .Where(source => source.Value.Entries.Any(entry => entry.Exposure is { Measure: not Measure.Expected }))
            .Select(source => source.Key.Stratum)
            .ToHashSet();
        return BaselineRates.Any(rate => strataWithRates.Contains(Source.Of(null, rate.Stratum).Stratum));
    }

    private List<string> Kept(IReadOnlyList<string> sites) => [.. sites.Where(site => !IsAmong(site, WithoutSites))];
}
