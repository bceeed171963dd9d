namespace Sequential.Surveillance;

/// <summary>Whose counts a report gives. Either part may be absent.</summary>
public readonly record struct Source(Name? Site, Name? Stratum)
{
    public static Source Of(ReceivedReport report) => Of(report.Site, report.Stratum);

    public static Source Of(string? site, string? stratum) =>
        new(site is null ? null : Name.Parse(site), stratum is null ? null : Name.Parse(stratum));
}

/// <summary>The values in force for one source and period.</summary>
/// <remarks>
/// Running totals are kept as such. Differencing them on arrival would make the total depend on the order of arrival.
/// </remarks>
public sealed record Entry(Period Period, Counts Counts, bool IsRunningTotal, Exposure? Exposure, DateTimeOffset? ExtractedAt)
{
    // A third of a nullable time's size, which counts where a study has a million entries.
    private readonly long _extractedTicks = ExtractedAt?.UtcTicks ?? -1;

    public DateTimeOffset? ExtractedAt
    {
        get => _extractedTicks < 0 ? null : new(_extractedTicks, TimeSpan.Zero);
        init => _extractedTicks = value?.UtcTicks ?? -1;
    }

    /// <summary>How a binomial report with several ratios was divided.</summary>
    public IReadOnlyList<RatioGroup>? Groups { get; init; }

    public static Entry Of(ReceivedReport report, bool cumulative) => Of(report, cumulative, Period.Parse(report.Period));

    internal static Entry Of(ReceivedReport report, bool cumulative, Period period) => new(
        period,
        Counts.Of(report),
        cumulative,
        Exposure.Of(report),
        report.ExtractedAt)
    {
        Groups = report.Groups,
    };

    /// <summary>Whether this only adds to an earlier entry what had not yet happened or come in. That is no correction.</summary>
    /// <remarks>
    /// More of the period must be on record, with no less exposure and no fewer events. Person-time accrues by itself.
    /// </remarks>
    public bool HasGrownFrom(Entry before)
    {
        var (now, then) = (Inputs(this), Inputs(before));
        if (now.Measure != then.Measure || IsRunningTotal != before.IsRunningTotal || now.Exposed < then.Exposed
            || Counts.Observed < before.Counts.Observed || Counts.Baseline <= before.Counts.Baseline)
        {
            return false;
        }

        return now.Measure is Measure.PersonDays or Measure.PersonYears || (now.Measure == Measure.Doses && then.Exposed == 0)
            ? ExtractedAt > before.ExtractedAt || now.Completeness > then.Completeness
            : (double)Counts.Baseline * (double)then.Exposed > (1 + 1e-9) * (double)before.Counts.Baseline * (double)now.Exposed
                && then.Exposed > 0;

        static Exposure Inputs(Entry entry) => entry.Exposure ?? new(entry.Counts.Baseline, 1) { Measure = Measure.Expected };
    }

    /// <summary>The report that gives this entry, in a study whose design has <paramref name="ratio"/>.</summary>
    internal ReceivedReport ToReport(Source source, double? ratio) => new()
    {
        Period = Period.ToString(),
        Site = source.Site?.Spelling,
        Stratum = source.Stratum?.Spelling,
        Observed = ratio is null ? Counts.Observed : null,
        Expected = ratio is null ? Exact.Trim(Counts.Baseline) : null,
        FullExpected = ratio is null ? Exposure?.In(Measure.Expected) : null,
        Exposed = Exposure?.In(null),
        Doses = Exposure?.KnownDoses,
        PersonDays = Exposure?.In(Measure.PersonDays),
        PersonYears = Exposure?.In(Measure.PersonYears),
        Completeness = Exposure?.Completeness is not 1 and var share ? share : null,
        Cases = ratio is null ? null : Counts.Observed,
        Controls = ratio is null ? null : Counts.Controls,
        Ratio = ratio is { } designs && Groups is null ? Counts.Ratios.FirstOrDefault(designs) : null,
        Groups = Groups,
        ExtractedAt = ExtractedAt,
        Effect = ReportEffect.Added,
    };
}
