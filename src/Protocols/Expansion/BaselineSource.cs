namespace Sequential.Protocols;

/// <summary>Finds each study's rates: in its own design, in the published table, or in what the sites counted.</summary>
internal sealed class BaselineSource(Protocol protocol, SeasonBaseline baseline)
{
    private const string Check = "baseline";

    private readonly GivenBaseline _published = baseline.ToGiven();
    private readonly ILookup<string, CountedRow> _rows = baseline.Counted.ToLookup(row => Name.Fold(row.Outcome));
    private readonly Dictionary<string, Outcome<OutcomeRates>> _counted = [];
    private readonly List<Warning> _warnings = [];

    public IEnumerable<Warning> Warnings => OfSites().Concat(_warnings);

    private bool BySite => protocol.Historical?.BySite == true;

    /// <summary>The strata of any outcome, since all are counted in the same people.</summary>
    private List<string?> CountedStrata =>
        field ??= [.. baseline.Counted.Select(row => CountedBaseline.StratumOf(row, BySite)).Distinct()];

    /// <summary>Null if the protocol has no rates for this study, whose reports must then give their expected counts.</summary>
    /// <param name="study">A study of any comparator.</param>
    /// <param name="own">The options of its outcome's historical study.</param>
    public Outcome<OutcomeRates>? Of(ProtocolStudy study, Registration own)
    {
        if (own.BaselineRates is [_, ..])
        {
            return WithUnit(own);
        }

        if (protocol.Historical is { IsCounted: true } historical)
        {
            var outcome = study.Outcome;
            if (!_counted.TryGetValue(outcome.Name, out var rates))
            {
                rates = Count(outcome, historical);
                _counted[outcome.Name] = rates;
            }

            return rates;
        }

        return protocol.Historical?.Rates is not null || baseline.Published.Count > 0 ? Published(study, own) : null;
    }

    private static Outcome<OutcomeRates> WithUnit(Registration registration)
    {
        if (RateUnit.Parse(registration.RateUnit) is not { } unit)
        {
            return Refusal.Invalid("rateUnit", registration.RateUnit is null
                ? "The rates have no unit. Give their table a column rate_unit, or give one under design, "
                    + "as in rate_unit: per 100000 person-years."
                : RateUnit.Fault);
        }

        return new OutcomeRates(
            [.. registration.BaselineRates?.Select(rate => new StratumRate(rate.Stratum, rate.Rate, null)) ?? []], unit);
    }

    private static Refusal At(Place place, string message) => Refusal.Invalid([place.Problem(message)]);

    private Outcome<OutcomeRates> Published(ProtocolStudy study, Registration own)
    {
        if (baseline.Published.Count == 0 && protocol.Historical is { Rates: { } path } historical)
        {
            return At(
                historical.Place, $"The table {Text.Quote(path)} must be sent beside the protocol. A server opens no path.");
        }

        var name = $"{study.Pair}/{ComparatorKind.Historical.Word()}";
        var found = Find(study.Outcome.Name);
        if (found.IsRefused && study.Outcome.Title is { } title && Find(title) is { IsRefused: false } byTitle)
        {
            found = byTitle;
        }

        return found.IsRefused ? found.Refusal : WithUnit(found.Value);

        Outcome<Registration> Find(string outcome) => _published.Apply(
            name, new() { Outcome = outcome, RateUnit = own.RateUnit, RiskWindow = study.Outcome.RiskWindow.ToString() });
    }

    private Outcome<OutcomeRates> Count(ProtocolOutcome outcome, Comparator historical)
    {
        if (baseline.Counted.Count == 0)
        {
            return At(historical.Place, "The sites count this baseline. Give the folders that 'sequential count' wrote, "
                + "or their baseline.csv, after the protocol or with --baseline.");
        }

        if (BySite && (SitesWithoutBaseline().Any() || baseline.Counted.Any(row => row.Site is null)))
        {
            return At(historical.Place, "With by_site, every site needs its own baseline, in the folder that 'sequential count' "
                + "wrote, whose manifest names the site.");
        }

        var counted = new CountedBaseline(_rows[Name.Fold(outcome.Name)], CountedStrata, BySite);
        if (!counted.HasRate)
        {
            return At(outcome.Place, "The sites' baseline has no events of this outcome, so it gives no rate. Count over more "
                + "years, or give the outcome published rates, as baseline_rates and rate_unit under its design.");
        }

        if (counted.Pooled.Any())
        {
            _warnings.Add(new(Check, $"The baseline of {Text.Quote(outcome.Name)} has no events or no days in "
                + $"{Listing.Of(counted.Pooled)}. The outcome's rate over all strata is taken there."));
        }

        return counted.ToRates();
    }

    private IEnumerable<string> SitesWithoutBaseline()
    {
        var counted = baseline.Counted.Select(row => row.Site).Distinct().ToList();
        return counted.Count == 0 || counted.Contains(null)
            ? []
            : protocol.Sites.ExceptBy(counted.Select(site => Name.Fold(site ?? "")), Name.Fold);
    }

    private IEnumerable<Warning> OfSites() => SitesWithoutBaseline().Any()
        ? [new(Check, $"The baseline lacks {Listing.Of(SitesWithoutBaseline())}, and is fixed once the protocol is registered.")]
        : [];
}
