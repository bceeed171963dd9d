using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// A study's stored row in the read model: what its log says of it, under the names that <see cref="Study"/> describes.
/// </summary>
/// <remarks>
/// This is a stored format, which <c>verify</c> checks and which nodes of the last release read. A new member must be null for
/// every study that an earlier release could hold. A figure that follows from these belongs in <see cref="Readings"/> instead.
/// </remarks>
public sealed record StudyListing
{
    [JsonPropertyName("study")]
    public required string Name { get; init; }

    public string? Title { get; init; }

    public string? Product { get; init; }

    public string? Outcome { get; init; }

    public string? Family { get; init; }

    public bool NegativeControl { get; init; }

    public bool LabelledAfterData { get; init; }

    public IReadOnlyList<string> Sites { get; init; } = [];

    public IReadOnlyList<string>? DroppedSites { get; init; }

    public IReadOnlyList<BaselineRate> BaselineRates { get; init; } = [];

    public string? RateUnit { get; init; }

    public string? RiskWindow { get; init; }

    public string? ReportingDelay { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EventsBy? EventsBy { get; init; }

    public string? ControlWindow { get; init; }

    public GateKind? Gate { get; init; }

    public CycleLength? Cycle { get; init; }

    public int? Deadline { get; init; }

    public DateOnly? LastDay { get; init; }

    public WeekCalendar? Weeks { get; init; }

    public required StudyDesign Design { get; init; }

    public double? CriticalValue { get; init; }

    public double? LowerCriticalValue { get; init; }

    public double AttainedAlpha { get; init; }

    public StudyStatus Status { get; init; }

    public long Observed { get; init; }

    public decimal Expected { get; init; }

    public double? Rr { get; init; }

    public AdjustedEstimate? Adjusted { get; init; }

    public decimal? Doses { get; init; }

    public NominalEstimate? Nominal { get; init; }

    public double Llr { get; init; }

    public double? Evidence { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool RatioVaries { get; init; }

    /// <summary>
    /// Earlier releases' studies have these too. <see cref="ListedRows"/> allows for their rows, which lack them.
    /// </summary>
    public FigureInputs? FigureInputs { get; init; }

    public DispersionCheck? DispersionCheck { get; init; }

    public double Progress { get; init; }

    public SignalLook? Signal { get; init; }

    public Look? AtSignal { get; init; }

    public bool? SignalHolds { get; init; }

    public Review? Review { get; init; }

    public IReadOnlyList<ReviewedCases>? ReviewedCases { get; init; }

    public double? BaselinePpv { get; init; }

    public bool Revised { get; init; }

    public double? AlphaRanOutAt { get; init; }

    public IReadOnlyList<HeldPeriod> WaitingFor { get; init; } = [];

    public WaitingCycle? WaitingCycle { get; init; }

    public IReadOnlyList<OpenPeriod>? OpenPeriods { get; init; }

    public IReadOnlyList<LeftOutSite>? LeftOutSites { get; init; }

    public IReadOnlyList<SiteChange>? SiteChanges { get; init; }

    public string? ClosedReason { get; init; }

    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    public string? WouldSignalIn { get; init; }

    public Look? LastLook { get; init; }

    public long Version { get; init; }

    public Study ToStudy() => new()
    {
        Name = Name,
        Title = Title,
        Product = Product,
        Outcome = Outcome,
        Family = Family,
        NegativeControl = NegativeControl,
        LabelledAfterData = LabelledAfterData,
        Sites = Sites,
        DroppedSites = DroppedSites,
        BaselineRates = BaselineRates,
        RateUnit = RateUnit,
        RiskWindow = RiskWindow,
        ReportingDelay = ReportingDelay,
        EventsBy = EventsBy,
        ControlWindow = ControlWindow,
        Gate = Gate,
        Cycle = Cycle,
        Deadline = Deadline,
        LastDay = LastDay,
        Weeks = Weeks,
        Design = Design,
        CriticalValue = CriticalValue,
        LowerCriticalValue = LowerCriticalValue,
        AttainedAlpha = AttainedAlpha,
        Status = Status,
        Observed = Observed,
        Expected = Expected,
        Rr = Rr,
        Adjusted = Adjusted,
        Doses = Doses,
        Nominal = Nominal,
        Llr = Llr,
        Evidence = FigureInputs?.Evidence ?? Evidence,
        EvidenceLimit = FigureInputs?.EvidenceLimit,
        Pooled = FigureInputs?.Pooled,
        Anytime = FigureInputs?.Anytime,
        FollowedDoses = FigureInputs?.FollowedDoses,
        RatioVaries = RatioVaries,
        DispersionCheck = DispersionCheck,
        Progress = Progress,
        Signal = Signal,
        AtSignal = AtSignal,
        SignalHolds = SignalHolds,
        Review = Review,
        ReviewedCases = ReviewedCases,
        BaselinePpv = BaselinePpv,
        Revised = Revised,
        AlphaRanOutAt = AlphaRanOutAt,
        WaitingFor = WaitingFor,
        WaitingCycle = WaitingCycle,
        OpenPeriods = OpenPeriods,
        LeftOutSites = LeftOutSites,
        SiteChanges = SiteChanges,
        ClosedReason = ClosedReason,
        Corrections = Corrections,
        WouldSignalIn = WouldSignalIn,
        LastLook = LastLook,
        Version = Version,
    };
}
