using System.Collections.Immutable;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>All that the rules need to know of a study. <see cref="Evolution"/> makes it from the log.</summary>
public sealed record StudyState
{
    public required StudyRegistered Registration { get; init; }

    public required Design Design { get; init; }

    public required StudyDescribed Description { get; init; }

    /// <summary>The sites that every period waits for.</summary>
    public required ImmutableArray<Name> ListedSites { get; init; }

    /// <summary>Every site listed or seen, in its first spelling.</summary>
    public required ImmutableHashSet<Name> Sites { get; init; }

    /// <summary>Every stratum with a baseline rate or a report, in its first spelling.</summary>
    public required ImmutableHashSet<Name> Strata { get; init; }

    /// <summary>Baseline rates, each under a source without a site.</summary>
    public required ImmutableDictionary<Source, decimal> BaselineRates { get; init; }

    public required TestHistory Tests { get; init; }

    public long Version { get; init; } = 1;

    /// <summary>
    /// Set where a grain has summed up the old periods. The ids, ledgers and periods below then leave those out.
    /// </summary>
    public Summary? Summary { get; init; }

    /// <summary>The digest of each submission that had an id.</summary>
    public ImmutableDictionary<string, string?> Submissions { get; init; } = [];

    public PeriodKind? PeriodKind { get; init; }

    /// <summary>Null unless the periods are MMWR weeks.</summary>
    public WeekCalendar? Weeks { get; init; }

    /// <summary>The values in force, counted or not.</summary>
    public Ledger Received { get; init; } = Ledger.Empty;

    /// <summary>The values that the last look counted.</summary>
    public Ledger Counted { get; init; } = Ledger.Empty;

    /// <summary>Where the two ledgers differ. Between submissions, these are the held reports.</summary>
    public ImmutableSortedDictionary<Period, ImmutableHashSet<Source>> Uncounted { get; init; } =
        ImmutableSortedDictionary<Period, ImmutableHashSet<Source>>.Empty;

    /// <summary>The periods that some look has counted. They wait for no site any more.</summary>
    public ImmutableHashSet<Period> CountedPeriods { get; init; } = [];

    public Look? LastLook { get; init; }

    public decimal LargestSampleSize { get; init; }

    public Look? Signal { get; init; }

    public bool? SignalHolds { get; init; }

    public bool LimitReached { get; init; }

    public bool Revised { get; init; }

    public Review? Review { get; init; }

    public string? ClosedReason { get; init; }

    public bool IsTesting => Signal is null && !LimitReached;

    public StudyStatus Status =>
        ClosedReason is not null ? StudyStatus.Closed
        : Signal is not null ? StudyStatus.Signal
        : LimitReached ? StudyStatus.Completed
        : StudyStatus.Monitoring;

    /// <summary>The listed sites that an uncounted period still waits for.</summary>
    internal IEnumerable<Name> MissingSites(Period period) =>
        ListedSites.IsEmpty || CountedPeriods.Contains(period)
            ? []
            : ListedSites.Except(Uncounted[period].Select(source => source.Site).OfType<Name>());

    public Study ToStudy() => new()
    {
        Name = Registration.Study,
        Title = Description.Title,
        Product = Description.Product,
        Outcome = Description.Outcome,
        Sites = Registration.Sites,
        BaselineRates = Registration.BaselineRates,
        Weeks = Weeks,
        Design = Registration.Design,
        CriticalValue = Registration.CriticalValue,
        AttainedAlpha = Registration.AttainedAlpha,
        Status = Status,
        Observed = LastLook?.Observed ?? 0,
        Expected = LastLook?.Expected ?? 0,
        Rr = LastLook?.Rr,
        Llr = LastLook?.Llr ?? 0,
        Progress = Exact.ToDouble(Counted.Total.SampleSize) / Design.Limit,
        Signal = Signal is null ? null : new SignalLook(Signal.Number, Signal.Period),
        SignalHolds = SignalHolds,
        Review = Review,
        Revised = Revised,
        WaitingFor = [.. Uncounted.Keys
            .Select(period => new HeldPeriod(period.ToString(), [.. MissingSites(period).Select(site => site.Spelling)]))
            .Where(held => held.Sites.Count > 0)],
        ClosedReason = ClosedReason,
        LastLook = LastLook,
        Version = Version,
    };
}
