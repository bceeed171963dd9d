using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>Whose counts a report gives. Either part may be absent.</summary>
public readonly record struct Source(Name? Site, Name? Stratum)
{
    public static Source Of(ReceivedReport report) => Of(report.Site, report.Stratum);

    public static Source Of(string? site, string? stratum) =>
        new(site is null ? null : Name.Parse(site), stratum is null ? null : Name.Parse(stratum));
}

/// <summary>A report that is kept but not counted.</summary>
/// <param name="Sent">The report.</param>
/// <param name="CountsFrom">
/// The day on which its windows have passed. Null if its site is left out, so that it never counts.
/// </param>
public sealed record SetAside(Entry Sent, DateOnly? CountsFrom);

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

    /// <summary>Present if what was sent does not count. This entry's own counts are then zero.</summary>
    public SetAside? SetAside { get; init; }

    /// <summary>An extraction covers the whole of its date in UTC.</summary>
    [JsonIgnore]
    public DateOnly? ExtractedOn => _extractedTicks < 0 ? null : DateOnly.FromDateTime(new(_extractedTicks));

    /// <summary>What its site sent, whether that counts or not.</summary>
    [JsonIgnore]
    public Entry AsSent => SetAside is null ? this : SetAside.Sent with { ExtractedAt = ExtractedAt };

    /// <summary>Whether it waits for its windows to pass.</summary>
    internal bool IsOpen => SetAside is { CountsFrom: not null };

    /// <summary>Whether it has neither events nor exposure.</summary>
    internal bool IsEmpty => Counts == default && !(Exposure?.Exposed > 0);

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

    /// <summary>The entry that keeps this report without counting it.</summary>
    internal Entry PutAside(DateOnly? countsFrom)
    {
        var noDoses = Exposure.OnlyDoses(Exposure?.KnownDoses is null ? null : 0);
        return new(Period, default, IsRunningTotal: false, noDoses, ExtractedAt) { SetAside = new(this, countsFrom) };
    }

    /// <summary>Whether it has the same counts and exposure as another entry, whatever their dates.</summary>
    internal bool SaysTheSameAs(Entry? other)
    {
        if (other is null || IsRunningTotal != other.IsRunningTotal || Counts != other.Counts || Exposure != other.Exposure)
        {
            return false;
        }

        return SetAside is null ? other.SetAside is null : SetAside.Sent.SaysTheSameAs(other.SetAside?.Sent);
    }

    /// <summary>
    /// Whether its site sent the same values as for another, although their dates may give other expected counts.
    /// </summary>
    internal bool WasSentAs(Entry other) =>
        IsRunningTotal == other.IsRunningTotal
        && Counts.Observed == other.Counts.Observed
        && Equals(Counts.Matched, other.Counts.Matched)
        && Exposure == other.Exposure
        && (Exposure is not null || Counts.Baseline == other.Counts.Baseline)
        && (Groups ?? []).SequenceEqual(other.Groups ?? []);

    /// <summary>
    /// Whether it waits for its windows, and so did any entry that it replaces. A look then has nothing to count.
    /// </summary>
    internal bool StaysOpenAfter(Entry? known) => IsOpen && known is null or { IsOpen: true };

    /// <summary>Whether a look that counts it in place of <paramref name="known"/> has anything new of its period.</summary>
    internal bool ChangesTheCountsOf(Entry? known) => !StaysOpenAfter(known) && !SaysTheSameAs(known);

    /// <summary>Whether it replaces an earlier entry without correcting it, by the rules of a release.</summary>
    internal bool IsNewDataAfter(Entry before, int rules) =>
        (rules >= Release.Third && (before.IsOpen || IsRecountOf(before))) || HasGrownFrom(before);

    /// <summary>
    /// Under a later date, counts that rise are late records, and so is a size that moves while no count falls.
    /// </summary>
    private bool IsRecountOf(Entry before) =>
        ExtractedAt > before.ExtractedAt
        && IsRunningTotal == before.IsRunningTotal
        && Counts.Observed >= before.Counts.Observed
        && Counts.Controls >= before.Counts.Controls;

    /// <summary>Whether this only adds to an earlier entry what had not yet happened or come in. That is no correction.</summary>
    /// <remarks>
    /// More of the period must be on record, with no less exposure and no fewer events. Person-time accrues by itself.
    /// </remarks>
    public bool HasGrownFrom(Entry before)
    {
        var now = Inputs(this);
        var then = Inputs(before);
        if (now.Measure != then.Measure || IsRunningTotal != before.IsRunningTotal || now.Exposed < then.Exposed
            || Counts.Observed < before.Counts.Observed || Counts.Baseline <= before.Counts.Baseline)
        {
            return false;
        }

        if (now.Measure is Measure.PersonDays or Measure.PersonYears || (now.Measure == Measure.Doses && then.Exposed == 0))
        {
            return ExtractedAt > before.ExtractedAt || now.Completeness > then.Completeness;
        }

        // More must be expected of each unit of exposure, by more than a rounding.
        return then.Exposed > 0
            && (double)Counts.Baseline * (double)then.Exposed > (1 + 1e-9) * (double)before.Counts.Baseline * (double)now.Exposed;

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
