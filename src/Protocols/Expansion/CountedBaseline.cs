namespace Sequential.Protocols;

/// <summary>One outcome's baseline as the sites counted it.</summary>
internal sealed class CountedBaseline
{
    private const decimal DaysInYear = 365.25m;
    private const int RateDecimals = 12;

    private readonly OrderedDictionary<string, Stratum> _strata = [];
    private readonly long _personDays;

    /// <param name="rows">The outcome's rows.</param>
    /// <param name="strata">Every stratum that reports can have. One without a row has no events and no days.</param>
    /// <param name="bySite">Whether each site keeps its own rates.</param>
    public CountedBaseline(IEnumerable<CountedRow> rows, IEnumerable<string?> strata, bool bySite)
    {
        foreach (var name in strata)
        {
            _strata.TryAdd(KeyOf(name), new(name, 0, 0));
        }

        foreach (var row in rows)
        {
            var key = KeyOf(StratumOf(row, bySite));
            var soFar = _strata[key];
            _strata[key] = soFar with { Events = soFar.Events + row.Events, PersonDays = soFar.PersonDays + row.PersonDays };
        }

        Events = _strata.Values.Sum(stratum => stratum.Events);
        _personDays = _strata.Values.Sum(stratum => stratum.PersonDays);
    }

    public long Events { get; }

    public bool HasRate => Events > 0 && _personDays > 0;

    /// <summary>The strata that take the rate over all strata, for want of their own events or days.</summary>
    public IEnumerable<string> Pooled => _strata.Values.Where(stratum => stratum.IsPooled).Select(stratum => stratum.Name ?? "");

    /// <summary>A study keeps its rates by stratum, so a site's own rates need the site in the stratum's name.</summary>
    public static string AtSite(string? stratum, string site) => stratum is null ? site : $"{stratum} {site}";

    public static string? StratumOf(CountedRow row, bool bySite) => bySite ? AtSite(row.Stratum, row.Site ?? "") : row.Stratum;

    public OutcomeRates ToRates()
    {
        var perDay = _strata.Values.Select(stratum => (stratum, Rate: RatePerDay(stratum))).ToList();

        // Rates are usually read per 100,000 person-years, which a very common outcome would not fit.
        var isRare = perDay.TrueForAll(one => one.Rate * DaysInYear * 100_000 <= Limits.BaselineRate);
        var unit = new RateUnit(isRare ? 100_000 : 1, Denominator.PersonYears);
        var strata = perDay.ConvertAll(one => new StratumRate(
            one.stratum.Name, decimal.Round(one.Rate * DaysInYear * unit.Per, RateDecimals), one.stratum.PersonDays));
        return new(strata, unit) { Counted = this };
    }

    /// <summary>
    /// The number of events whose rate would be as uncertain as this expected count is: (Σ w h)² / Σ w² h, where a stratum has h
    /// baseline events, and w is its risk days over its baseline days.
    /// </summary>
    /// <param name="expected">The events expected in each stratum, which is w h.</param>
    public double EffectiveEvents(IEnumerable<(string? Stratum, double Events)> expected)
    {
        var weights = _strata.Keys.ToDictionary(key => key, _ => 0.0);
        var sharedWeight = 0.0;
        foreach (var (name, events) in expected)
        {
            if (_strata.GetValueOrDefault(KeyOf(name)) is { IsPooled: false } own)
            {
                weights[KeyOf(name)] += events / own.Events;
            }
            else
            {
                // The pooled rate rests on every stratum's events alike.
                sharedWeight += events / Events;
            }
        }

        var terms = _strata.Select(stratum => (Weight: weights[stratum.Key] + sharedWeight, stratum.Value.Events)).ToList();
        var mean = terms.Sum(term => term.Weight * term.Events);
        var variance = terms.Sum(term => term.Weight * term.Weight * term.Events);
        return variance > 0 ? mean * mean / variance : Events;
    }

    private static string KeyOf(string? stratum) => Name.Fold(stratum ?? "");

    private decimal RatePerDay(Stratum stratum) =>
        stratum.IsPooled ? (decimal)Events / _personDays : (decimal)stratum.Events / stratum.PersonDays;

    private sealed record Stratum(string? Name, long Events, long PersonDays)
    {
        public bool IsPooled => Events == 0 || PersonDays == 0;
    }
}
