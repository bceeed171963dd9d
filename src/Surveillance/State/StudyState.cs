using System.Collections.Immutable;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>An amendment's word on one site, from a period on.</summary>
public sealed record Wait(Name Site, bool IsAwaited, Period? From);

/// <summary>All that the rules need to know of a study. <see cref="Evolution"/> makes it from the log.</summary>
public sealed record StudyState
{
    public required StudyRegistered Registration { get; init; }

    /// <summary>With the limit that is in force.</summary>
    public required Design Design { get; init; }

    public ImmutableList<LimitChange> LimitChanges { get; init; } = [];

    /// <summary>The design as its answers show it.</summary>
    internal StudyDesign DesignInForce => LimitChanges.IsEmpty ? Registration.Design : StudyDesign.From(Design);

    public required StudyDescribed Description { get; init; }

    public bool LabelledAfterData { get; init; }

    /// <summary>It follows from the events' records, so only a study that has a log has any.</summary>
    public RecentSubmissions Recent { get; init; } = RecentSubmissions.None;

    /// <summary>The only sites that may report, if there are any: those registered, and then those added.</summary>
    public required ImmutableArray<Name> ListedSites { get; init; }

    /// <summary>The changes to which of them are waited for, oldest first.</summary>
    public ImmutableList<Wait> Waits { get; init; } = [];

    /// <summary>Every site listed or seen, in its first spelling.</summary>
    public required ImmutableHashSet<Name> Sites { get; init; }

    /// <summary>Every stratum with a baseline rate or a report, in its first spelling.</summary>
    public required ImmutableHashSet<Name> Strata { get; init; }

    /// <summary>Baseline rates, each under a source without a site.</summary>
    public required ImmutableDictionary<Source, decimal> BaselineRates { get; init; }

    /// <summary>The same rates, as they were registered and amended.</summary>
    public required IReadOnlyList<BaselineRate> Rates { get; init; }

    public required Basis Basis { get; init; }

    /// <summary>Null unless the study is binomial and has a risk window.</summary>
    public SelfControl? Windows { get; init; }

    /// <summary>The sites that are left out, each with the first period that is. Null means every period.</summary>
    public ImmutableDictionary<Name, Period?> LeftOut { get; init; } = [];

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

    /// <summary>The latest values, counted or not.</summary>
    public Ledger Received { get; init; } = Ledger.Empty;

    /// <summary>The values that the last look counted.</summary>
    public Ledger Counted { get; init; } = Ledger.Empty;

    /// <summary>The reports that wait by period. Between submissions, these are the held reports.</summary>
    public ImmutableSortedDictionary<Period, ImmutableHashSet<Source>> Uncounted { get; init; } =
        ImmutableSortedDictionary<Period, ImmutableHashSet<Source>>.Empty;

    /// <summary>The periods that some look has counted. They wait for no site any more.</summary>
    public ImmutableHashSet<Period> CountedPeriods { get; init; } = [];

    /// <summary>The last day of the latest cycle that was tested.</summary>
    public DateOnly? LastCycle { get; init; }

    public Look? LastLook { get; init; }

    public decimal LargestSampleSize { get; init; }

    public Look? Signal { get; init; }

    public bool? SignalHolds { get; init; }

    public bool LimitReached { get; init; }

    public bool Revised { get; init; }

    public Review? Review { get; init; }

    public Supplement Supplement { get; init; } = Supplement.None;

    public string? ClosedReason { get; init; }

    /// <summary>Null unless the limit was reached without a signal.</summary>
    public OnTimeOutcome? OnTimeOutcome { get; init; }

    public ImmutableList<Correction> Corrections { get; init; } = [];

    /// <summary>A few of each withdrawal's reports, by which they are known if they come back.</summary>
    public ImmutableList<string[]> Withdrawn { get; init; } = [];

    /// <summary>What a correction replays. Only a state that was made from the whole log has it.</summary>
    internal Inputs? Inputs { get; init; }

    /// <summary>The extractions that wait for their cycle, oldest first. None of them has been counted.</summary>
    internal ImmutableList<WaitingExtraction> Waiting { get; init; } = [];

    /// <summary>How each site's recent extractions changed its data, oldest first.</summary>
    internal ImmutableList<SiteRecord> SiteHistory { get; init; } = [];

    /// <summary>The release level whose rules it follows.</summary>
    public int Rules => Registration.Rules ?? Release.Second;

    internal LookGate Gate => LookGate.Of(Registration);

    /// <summary>The latest period that a look has counted.</summary>
    internal Period? LastPeriod => LastLook is null ? null : Period.Parse(LastLook.Period);

    /// <summary>The sites that future periods wait for.</summary>
    internal IEnumerable<Name> AwaitedSites => AwaitedSince(_ => true);

    /// <summary>Whether it was made from the whole log, and so can be corrected.</summary>
    public bool HasInputs => Inputs is not null;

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
            : AwaitedSince(from => from <= period).Except(Uncounted[period].Select(source => source.Site).OfType<Name>());

    public StudyState WithoutInputs() => Inputs is null ? this : this with { Inputs = null };

    /// <summary>With these rates in place of their strata's, or beside the others.</summary>
    internal StudyState WithRates(IReadOnlyList<BaselineRate> rates)
    {
        var changed = rates.ToDictionary(rate => Source.Of(null, rate.Stratum), rate => rate.Rate);
        return this with
        {
            Rates =
            [
                .. Rates.Select(rate => rate with { Rate = changed.GetValueOrDefault(Source.Of(null, rate.Stratum), rate.Rate) }),
                .. rates.Where(rate => !BaselineRates.ContainsKey(Source.Of(null, rate.Stratum))),
            ],
            BaselineRates = BaselineRates.SetItems(changed),
            Strata = Strata.Union(changed.Keys.Select(source => source.Stratum).OfType<Name>()),
        };
    }

    internal StudyState WithWaits(IReadOnlyList<Wait> waits) => this with
    {
        // The same word on a site again corrects the period from which it holds.
        Waits = waits.Aggregate(Waits, (all, next) =>
            (all.FindLastIndex(wait => wait.Site.Equals(next.Site)) is >= 0 and var last && all[last].IsAwaited == next.IsAwaited
                ? all.RemoveAt(last)
                : all).Add(next)),
        ListedSites = [.. ListedSites.Union(waits.Select(wait => wait.Site))],
        Sites = Sites.Union(waits.Select(wait => wait.Site)),
    };

    /// <summary>What its log says of it. <see cref="Readings.Fill"/> adds what is left to whoever reads it.</summary>
    public Study ToStudy() => ToListing().ToStudy();

    public StudyListing ToListing()
    {
        var timeline = Timeline.Of(this);
        var listing = ToListing(timeline);
        return listing with { FigureInputs = FigureInputs.Of(this, timeline, listing) };
    }

    private StudyListing ToListing(Timeline timeline) => new()
    {
        Name = Registration.Study,
        Title = Description.Title,
        Product = Description.Product,
        Outcome = Description.Outcome,
        Family = Description.Family,
        NegativeControl = Description.NegativeControl ?? false,
        LabelledAfterData = LabelledAfterData,
        Sites = Waits.IsEmpty ? Registration.Sites : [.. AwaitedSites.Select(site => site.Spelling)],
        DroppedSites = Waits.Exists(wait => !wait.IsAwaited)
            ? [.. ListedSites.Except(AwaitedSites).Select(site => site.Spelling)]
            : null,
        BaselineRates = Rates,
        RateUnit = Registration.RateUnit,
        RiskWindow = Registration.RiskWindow,
        ReportingDelay = Registration.ReportingDelay,
        EventsBy = Registration.EventsBy,
        ControlWindow = Registration.ControlWindow,
        Gate = Registration.Gate == GateKind.Cycle ? GateKind.Cycle : null,
        Cycle = Registration.Cycle,
        Deadline = Registration.Deadline,
        LastDay = Registration.LastDay,
        Weeks = Weeks,
        Design = DesignInForce,
        CriticalValue = Registration.CriticalValue,
        LowerCriticalValue = Registration.LowerCriticalValue,
        AttainedAlpha = Registration.AttainedAlpha,
        Status = Status,
        Observed = LastLook?.Observed ?? 0,
        Expected = LastLook?.Expected ?? 0,
        Rr = LastLook?.Rr,
        Adjusted = Tests.Adjusted,
        Doses = Counted.Doses,

        // A listing does not say which ratios there were.
        Nominal = timeline.RatioVaries
            ? NominalEstimate.Of(Design, Counted.Total.ToSample(Design.Model), Counted.Total.Observed)
            : null,
        Llr = LastLook?.Llr ?? 0,
        Evidence = timeline.Evidence,
        RatioVaries = timeline.RatioVaries,
        DispersionCheck = Overdispersion.Check(Design, timeline.Points),
        Progress = Exact.ToDouble(Counted.Total.SampleSize) / Design.Limit,
        Signal = Signal is null ? null : new SignalLook(Signal.Number, Signal.Period) { Direction = Signal.Direction },
        AtSignal = Signal,
        SignalHolds = SignalHolds,
        Review = Review,
        ReviewedCases = Supplement.ReviewedCases.IsEmpty ? null : Supplement.ReviewedCases,
        BaselinePpv = Supplement.BaselinePpv ?? Registration.BaselinePpv,
        Revised = Revised,
        AlphaRanOutAt = Design is { Boundary: Boundary.Flat, GroupSizes: not null } ? Tests.Resolve().AlphaRanOutAt : null,
        WaitingFor = [.. Uncounted.Keys
            .Select(period => new HeldPeriod(period.ToString(), [.. MissingSites(period).Select(site => site.Spelling)]))
            .Where(held => held.Sites.Count > 0)],
        WaitingCycle = CycleRules.WaitingCycle(this),
        OpenPeriods = Holdings.OpenPeriods(this),
        LeftOutSites = Holdings.LeftOutSites(this),
        SiteChanges = Holdings.RecentChanges(this),
        ClosedReason = ClosedReason,
        Corrections = Corrections,
        WouldSignalIn = OnTimeReplay.OutcomeOf(this)?.SignalIn,
        LastLook = LastLook,
        Version = Version,
    };

    /// <summary>The sites that are waited for, given which of the periods named by amendments have begun.</summary>
    internal IEnumerable<Name> AwaitedSince(Func<Period, bool> hasBegun)
    {
        return Waits.IsEmpty ? ListedSites : ListedSites.Where(IsAwaited);

        bool IsAwaited(Name site, int index)
        {
            var amendment = Waits.FindLast(wait => wait.Site.Equals(site) && (wait.From is not { } from || hasBegun(from)));
            return amendment?.IsAwaited ?? index < Registration.Sites.Count;
        }
    }

    internal bool IsLeftOut(Name? site, Period period) =>
        site is not null && !LeftOut.IsEmpty && LeftOut.TryGetValue(site, out var from) && !(period < from);
}
