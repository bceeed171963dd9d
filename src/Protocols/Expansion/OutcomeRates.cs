namespace Sequential.Protocols;

/// <summary>A study's baseline rates, wherever they came from.</summary>
internal sealed record OutcomeRates(IReadOnlyList<StratumRate> Strata, RateUnit Unit)
{
    /// <summary>Null unless the sites counted them.</summary>
    public CountedBaseline? Counted { get; init; }

    public IReadOnlyList<BaselineRate> ToBaselineRates() =>
        [.. Strata.Select(stratum => new BaselineRate { Stratum = stratum.Name, Rate = stratum.Rate })];
}

/// <summary>A stratum's rate, with the person-time behind it where that is known.</summary>
internal sealed record StratumRate(string? Name, decimal Rate, decimal? PersonDays);
