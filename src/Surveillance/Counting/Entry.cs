namespace Sequential.Surveillance;

/// <summary>Whose counts a report gives. Either part may be absent.</summary>
public readonly record struct Source(Name? Site, Name? Stratum)
{
    public static Source Of(ReceivedReport report) => Of(report.Site, report.Stratum);

    public static Source Of(string? site, string? stratum) =>
        new(site is null ? null : Name.Parse(site), stratum is null ? null : Name.Parse(stratum));
}

/// <summary>The inputs behind an expected count that was worked out from exposure.</summary>
public sealed record Exposure(decimal Exposed, decimal Completeness)
{
    internal decimal ExpectedAt(decimal rate) => Exact.Round(Exposed * Completeness * rate);
}

/// <summary>The values in force for one source and period.</summary>
/// <remarks>
/// Running totals are kept as such. Differencing them on arrival would make the total depend on the order of arrival.
/// </remarks>
public sealed record Entry(Period Period, Counts Counts, bool IsRunningTotal, Exposure? Exposure, DateTimeOffset? ExtractedAt)
{
    /// <summary>How a binomial report with several ratios was divided.</summary>
    public IReadOnlyList<RatioGroup>? Groups { get; init; }

    public static Entry Of(ReceivedReport report, bool cumulative) => Of(report, cumulative, Period.Parse(report.Period));

    internal static Entry Of(ReceivedReport report, bool cumulative, Period period) => new(
        period,
        Counts.Of(report),
        cumulative,
        report.Exposed is { } exposed ? new Exposure(exposed, report.Completeness ?? 1) : null,
        report.ExtractedAt)
    {
        Groups = report.Groups,
    };

    /// <summary>The report that gives this entry, in a study whose design has <paramref name="ratio"/>.</summary>
    internal ReceivedReport ToReport(Source source, double? ratio) => new()
    {
        Period = Period.ToString(),
        Site = source.Site?.Spelling,
        Stratum = source.Stratum?.Spelling,
        Observed = ratio is null ? Counts.Observed : null,
        Expected = ratio is null ? Exact.Trim(Counts.Baseline) : null,
        Exposed = Exposure?.Exposed,
        Completeness = Exposure?.Completeness is not 1 and var share ? share : null,
        Cases = ratio is null ? null : Counts.Observed,
        Controls = ratio is null ? null : Counts.Controls,
        Ratio = ratio is { } designs && Groups is null ? Counts.Ratios.FirstOrDefault(designs) : null,
        Groups = Groups,
        ExtractedAt = ExtractedAt,
        Effect = ReportEffect.Added,
    };
}
