using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>All of a <see cref="StudyState"/> that does not follow from the rest, in a form that JSON can hold.</summary>
internal sealed record SavedStudy
{
    public required StudyRegistered Registration { get; init; }

    public required StudyDescribed Description { get; init; }

    public bool LabelledAfterData { get; init; }

    /// <summary>Null unless they were amended.</summary>
    public IReadOnlyList<BaselineRate>? Rates { get; init; }

    public required SavedWait[] Waits { get; init; }

    public required SavedWait[] LeftOut { get; init; }

    public required ImmutableList<LimitChange> LimitChanges { get; init; }

    public required byte[] Test { get; init; }

    public AdjustedEstimate? Adjusted { get; init; }

    /// <summary>Without its points, which take less room as bytes.</summary>
    public Summary? Summary { get; init; }

    public required byte[] Points { get; init; }

    public required ImmutableDictionary<string, string?> Submissions { get; init; }

    public required RecentSubmissions Recent { get; init; }

    public PeriodKind? PeriodKind { get; init; }

    public WeekCalendar? Weeks { get; init; }

    public required SavedSeries[] Received { get; init; }

    /// <summary>Null if all that was received is counted.</summary>
    public SavedSeries[]? Counted { get; init; }

    public required SavedRow[] Uncounted { get; init; }

    public required SavedExtraction[] Waiting { get; init; }

    public required ImmutableList<SiteRecord> SiteHistory { get; init; }

    public required Period[] CountedPeriods { get; init; }

    public DateOnly? LastCycle { get; init; }

    public Look? LastLook { get; init; }

    public decimal LargestSampleSize { get; init; }

    public Look? Signal { get; init; }

    public bool? SignalHolds { get; init; }

    public bool LimitReached { get; init; }

    public bool Revised { get; init; }

    public Review? Review { get; init; }

    public Supplement? Supplement { get; init; }

    public string? ClosedReason { get; init; }

    public OnTimeOutcome? OnTimeOutcome { get; init; }

    public required ImmutableList<Correction> Corrections { get; init; }

    public required ImmutableList<string[]> Withdrawn { get; init; }

    public static SavedStudy Of(StudyState state) => new()
    {
        Registration = state.Registration,
        Description = state.Description,
        LabelledAfterData = state.LabelledAfterData,
        Rates = ReferenceEquals(state.Rates, state.Registration.BaselineRates) ? null : state.Rates,
        Waits = [.. state.Waits.Select(wait => new SavedWait(wait.Site.Spelling, wait.IsAwaited, wait.From))],
        LeftOut = [.. state.LeftOut.Select(site => new SavedWait(site.Key.Spelling, IsAwaited: false, site.Value))],
        LimitChanges = state.LimitChanges,
        Test = state.Tests.Resolve().Save(),
        Adjusted = state.Tests.Adjusted,
        Summary = state.Summary is { } summary ? summary with { Points = [] } : null,
        Points = MemoryMarshal.AsBytes((state.Summary?.Points ?? []).AsSpan()).ToArray(),
        Submissions = state.Submissions,
        Recent = state.Recent,
        PeriodKind = state.PeriodKind,
        Weeks = state.Weeks,
        Received = SavedSeries.Of(state.Received.Arrivals),
        Counted = state.Counted == state.Received ? null : SavedSeries.Of(state.Counted.Arrivals),
        Uncounted = [.. state.Uncounted.SelectMany(held => held.Value, (held, source) => SavedRow.Of(source, held.Key))],
        Waiting = [.. state.Waiting.Select(SavedExtraction.Of)],
        SiteHistory = state.SiteHistory,
        CountedPeriods = [.. state.CountedPeriods],
        LastCycle = state.LastCycle,
        LastLook = state.LastLook,
        LargestSampleSize = state.LargestSampleSize,
        Signal = state.Signal,
        SignalHolds = state.SignalHolds,
        LimitReached = state.LimitReached,
        Revised = state.Revised,
        Review = state.Review,
        Supplement = state.Supplement == Supplement.None ? null : state.Supplement,
        ClosedReason = state.ClosedReason,
        OnTimeOutcome = state.OnTimeOutcome,
        Corrections = state.Corrections,
        Withdrawn = state.Withdrawn,
    };

    public StudyState ToState(long version)
    {
        var start = Amended(Evolution.Evolve(null, Registration).WithoutInputs());
        var received = SavedSeries.ToLedger(Received);
        return start with
        {
            Version = version,
            Description = Description,
            LabelledAfterData = LabelledAfterData,
            Sites = start.Sites.Union(received.Sources.Keys.Select(source => source.Site).OfType<Name>()),
            Strata = start.Strata.Union(received.Sources.Keys.Select(source => source.Stratum).OfType<Name>()),
            LeftOut = LeftOut.ToImmutableDictionary(site => Name.Parse(site.Site), site => site.From),
            Design = LimitChanges.Aggregate(start.Design, (design, change) => design.WithAmendedLimit(change.Limit)),
            LimitChanges = LimitChanges,
            Tests = new(start.Tests.Resolve().Resume(Test), Adjusted),
            Summary = Summary is null ? null : Summary with { Points = [.. MemoryMarshal.Cast<byte, Point>(Points)] },
            Submissions = Submissions,
            Recent = Recent,
            PeriodKind = PeriodKind,
            Weeks = Weeks,
            Received = received,
            Counted = Counted is null ? received : SavedSeries.ToLedger(Counted),
            Uncounted = Uncounted
                .GroupBy(row => row.Period, row => Source.Of(row.Site, row.Stratum))
                .ToImmutableSortedDictionary(period => period.Key, period => period.ToImmutableHashSet()),
            Waiting = [.. Waiting.Select(waiting => waiting.ToExtraction())],
            SiteHistory = SiteHistory,
            CountedPeriods = [.. CountedPeriods],
            LastCycle = LastCycle,
            LastLook = LastLook,
            LargestSampleSize = LargestSampleSize,
            Signal = Signal,
            SignalHolds = SignalHolds,
            LimitReached = LimitReached,
            Revised = Revised,
            Review = Review,
            Supplement = Supplement ?? Supplement.None,
            ClosedReason = ClosedReason,
            OnTimeOutcome = OnTimeOutcome,
            Corrections = Corrections,
            Withdrawn = Withdrawn,
        };
    }

    private StudyState Amended(StudyState start)
    {
        var rated = Rates is null ? start : start.WithRates(Rates);
        return rated.WithWaits([.. Waits.Select(wait => new Wait(Name.Parse(wait.Site), wait.IsAwaited, wait.From))]);
    }
}

internal sealed record SavedWait(string Site, bool IsAwaited, Period? From);

internal sealed record SavedRow(string? Site, string? Stratum, Period Period)
{
    public static SavedRow Of(Source source, Period period) => new(source.Site?.Spelling, source.Stratum?.Spelling, period);
}

internal sealed record SavedSeries(string? Site, string? Stratum, ImmutableList<Entry> Entries)
{
    public static SavedSeries[] Of(IEnumerable<Arrival> reports) =>
    [
        .. reports.GroupBy(report => report.Source, report => report.Entry)
            .Select(source => new SavedSeries(source.Key.Site?.Spelling, source.Key.Stratum?.Spelling, [.. source])),
    ];

    public static Ledger ToLedger(SavedSeries[] saved) =>
        Ledger.Of(saved.Select(series => (Source.Of(series.Site, series.Stratum), Series.Of(series.Entries))));
}

internal sealed record SavedExtraction(DateOnly Date, DateTimeOffset Since, SavedSeries[] Reports)
{
    public static SavedExtraction Of(WaitingExtraction waiting) =>
        new(waiting.Date, waiting.Since, SavedSeries.Of(waiting.Arrivals));

    public WaitingExtraction ToExtraction()
    {
        var reports =
            from series in Reports
            let source = Source.Of(series.Site, series.Stratum)
            from entry in series.Entries
            select KeyValuePair.Create((source, entry.Period), entry);
        return new(Source.Of(Reports[0].Site, null).Site, Date, Since, reports.ToDictionary());
    }
}
