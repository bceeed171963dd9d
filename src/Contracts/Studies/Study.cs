using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>Where a study stands.</summary>
public enum StudyStatus
{
    /// <summary>Below the limit, without a signal.</summary>
    Monitoring,

    /// <summary>A look has signalled.</summary>
    Signal,

    /// <summary>The limit was reached without a signal.</summary>
    Completed,

    /// <summary>Closed by an analyst. A signal that it gave still stands.</summary>
    Closed,
}

/// <summary>One product-outcome pair under surveillance, as of one version of its log.</summary>
public sealed record Study
{
    /// <summary>The name, as it was first spelled.</summary>
    [JsonPropertyName("study")]
    public required string Name { get; init; }

    /// <summary>A line that says what the study asks.</summary>
    public string? Title { get; init; }

    /// <summary>The vaccine or drug.</summary>
    public string? Product { get; init; }

    /// <summary>The adverse event.</summary>
    public string? Outcome { get; init; }

    /// <summary>The family that it is ranked in. The studies without one form a family too.</summary>
    public string? Family { get; init; }

    /// <summary>Whether the product is known not to cause this outcome.</summary>
    public bool NegativeControl { get; init; }

    /// <summary>Whether either of those two labels was changed after reports had come, when results could be seen.</summary>
    public bool LabelledAfterData { get; init; }

    /// <summary>The sites that each period waits for; empty when it waits for none.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>The sites that an amendment stopped waiting for, and that may still report. Absent if none was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? DroppedSites { get; init; }

    /// <summary>The rates that turn exposure into expected events.</summary>
    public IReadOnlyList<BaselineRate> BaselineRates { get; init; } = [];

    /// <summary>The unit of those rates. Absent if they are for one unit of whatever is reported as exposed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RateUnit { get; init; }

    /// <summary>The days after a dose on which events count, both ends included.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RiskWindow { get; init; }

    /// <summary>The share of events on record so many days after they happen.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ReportingDelay { get; init; }

    /// <summary>Present if events belong to the period of their onset, not to that of their dose.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EventsBy? EventsBy { get; init; }

    /// <summary>Binomial: the days after a dose whose events are controls.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ControlWindow { get; init; }

    /// <summary>Present only if the study looks once a cycle. Otherwise it looks by period.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GateKind? Gate { get; init; }

    /// <summary>The length of its cycles, if it chose one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CycleLength? Cycle { get; init; }

    /// <summary>The days after its end at which a cycle is tested without the sites that it still waits for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Deadline { get; init; }

    /// <summary>The study ends with the first cycle that covers this day.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? LastDay { get; init; }

    /// <summary>Present only if the study's periods are MMWR weeks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WeekCalendar? Weeks { get; init; }

    /// <summary>The design, with defaults filled in.</summary>
    public required StudyDesign Design { get; init; }

    /// <summary>The LLR that signals; with two tails, in the upper one. Null where thresholds are set look by look.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>With two tails and a flat boundary: the LLR that signals in the lower one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerCriticalValue { get; init; }

    /// <summary>The design's exact chance of a false signal.</summary>
    public double AttainedAlpha { get; init; }

    /// <summary>Where the study stands.</summary>
    public StudyStatus Status { get; init; }

    /// <summary>The events counted so far (binomial: cases). Held reports are not counted.</summary>
    public long Observed { get; init; }

    /// <summary>The events expected so far at a relative risk of 1.</summary>
    public decimal Expected { get; init; }

    /// <summary>The estimated relative risk; null where it is undefined or infinite.</summary>
    public double? Rr { get; init; }

    /// <summary>The 95% interval of the relative risk that holds at every look. Quote it with the plain estimate.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AnytimeInterval? Anytime { get; init; }

    /// <summary>Without a signal: the largest excess that this interval leaves possible. Absent if it has no upper end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Exclusion? Excluded { get; init; }

    /// <summary>Once it has ended: the p-value, relative risk and 95% interval that allow for the looks that it took.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AdjustedEstimate? Adjusted { get; init; }

    /// <summary>The doses behind the counts. Absent unless every report gives them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Doses { get; init; }

    /// <summary>Those doses, each counted for the share of its window that has passed and is on record.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? FollowedDoses { get; init; }

    /// <summary>The events beyond those expected, so far.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Excess? Excess { get; init; }

    /// <summary>
    /// The one-sided p-value and 95% mid-p interval of the counts so far, which do not allow for repeated looks.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NominalEstimate? Nominal { get; init; }

    /// <summary>Each stratum's counts. Only a study's figures have them, and only for up to 500 strata.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<PartFigures>? ByStratum { get; init; }

    /// <summary>The same for each site.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<PartFigures>? BySite { get; init; }

    /// <summary>
    /// While it runs: the chance of a signal by the limit, at its estimate first. Only a study's figures have it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ConditionalPower>? ConditionalPower { get; init; }

    /// <summary>The log likelihood ratio at the last look.</summary>
    public double Llr { get; init; }

    /// <summary>The largest LLR for an excess that today's data give, period by period until the limit is reached.</summary>
    public double? Evidence { get; init; }

    /// <summary>If that LLR is of the period that passed the limit: its size, which the p-value takes as the limit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EvidenceLimit { get; init; }

    /// <summary>What is calibrated where ratios vary. Absent if they do not, or vary too widely for that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PooledEvidence? Pooled { get; init; }

    /// <summary>Binomial only: whether any report had another ratio than the design's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool RatioVaries { get; init; }

    /// <summary>The sequential p-value of that evidence, which is valid however often it is read.</summary>
    public double? PValue { get; init; }

    /// <summary>The p-value allowing for its family's bias. Only an analysis fills it in; a server has discoveries.</summary>
    public double? CalibratedPValue { get; init; }

    /// <summary>Why it has no calibrated p-value although its family is calibrated. Absent otherwise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? NotCalibrated { get; init; }

    /// <summary>Its Benjamini-Hochberg q-value in its family. Only an analysis fills it in; a server has discoveries.</summary>
    public double? QValue { get; init; }

    /// <summary>Whether its counts vary more than its model allows. Null for a binomial study, or with too few data.</summary>
    public DispersionCheck? DispersionCheck { get; init; }

    /// <summary>The sites with more than their share of events. Only the figures of a signal have them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? FlaggedSites { get; init; }

    /// <summary>The sample size as a share of the limit. It passes 1 with data after the limit.</summary>
    public double Progress { get; init; }

    /// <summary>The look that signalled, if one has.</summary>
    public SignalLook? Signal { get; init; }

    /// <summary>That look's numbers. Absent without a signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Look? AtSignal { get; init; }

    /// <summary>Whether today's data would still have signalled by the signal's period; null without a signal.</summary>
    public bool? SignalHolds { get; init; }

    /// <summary>The latest follow-up of the signal, if an analyst has recorded one.</summary>
    public Review? Review { get; init; }

    /// <summary>What chart review has found, by site and arm. Absent before any review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReviewedCases>? ReviewedCases { get; init; }

    /// <summary>The share of the baseline's events that are real. Absent unless it was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BaselinePpv { get; init; }

    /// <summary>Its relative risk on confirmed events. Absent before any review.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ChartReview? ChartReview { get; init; }

    /// <summary>Its counts by each named part of its strata. Only a study's figures have them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Subgroups>? Subgroups { get; init; }

    /// <summary>When after the dose its events began. Only a study's figures have it, once a site has sent its onsets.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OnsetFigures? Onsets { get; init; }

    /// <summary>Whether counts changed after a look had used them. The alpha spent is then no longer exact.</summary>
    public bool Revised { get; init; }

    /// <summary>The size at which looks off the plan left too little alpha for the planned thresholds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? AlphaRanOutAt { get; init; }

    /// <summary>Where its design does not hold or does not use its alpha. Absent if nowhere.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Warning>? Warnings { get; init; }

    /// <summary>The periods whose reports are held, oldest first, with the sites that they wait for.</summary>
    public IReadOnlyList<HeldPeriod> WaitingFor { get; init; } = [];

    /// <summary>The cycle whose extractions are held, with the sites that it waits for. Absent if none is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WaitingCycle? WaitingCycle { get; init; }

    /// <summary>The periods whose cases and controls wait for their windows, oldest first. Absent if none does.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<OpenPeriod>? OpenPeriods { get; init; }

    /// <summary>The sites that an analyst left out. Absent if none was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LeftOutSite>? LeftOutSites { get; init; }

    /// <summary>How the sites' latest extractions changed its data. Absent if its reports have no dates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SiteChange>? SiteChanges { get; init; }

    /// <summary>Why the study was closed, if it was.</summary>
    public string? ClosedReason { get; init; }

    /// <summary>Every withdrawal and amendment, oldest first.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    /// <summary>The period in which data that changed after a study completed would have signalled. Absent if none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? WouldSignalIn { get; init; }

    /// <summary>Where the present data contradict the recorded state. Absent if they do not.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Contradiction>? NeedsAttention { get; init; }

    /// <summary>The latest look, if there is one.</summary>
    public Look? LastLook { get; init; }

    /// <summary>The number of events in the study's log.</summary>
    public long Version { get; init; }

    /// <summary>Every look. Present only in the result of an offline analysis or a what-if replay.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Look>? Looks { get; init; }
}

/// <summary>The look at which a study signalled.</summary>
/// <param name="Look">The look's number.</param>
/// <param name="Period">The latest period that it counted.</param>
public sealed record SignalLook(int Look, string Period)
{
    /// <summary>Present only for a signal of fewer events than expected.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Direction Direction { get; init; }
}

/// <summary>A period that is not counted until its missing sites report, or an analyst forces the look.</summary>
/// <param name="Period">The period.</param>
/// <param name="Sites">The sites that have not reported it.</param>
public sealed record HeldPeriod(string Period, IReadOnlyList<string> Sites);
