namespace Sequential.Surveillance;

// These records are the stored format. Never rename or remove a member, and make every new one nullable:
// nulls are not stored or hashed, so old events then keep their bytes.

/// <summary>A fact in a study's log.</summary>
public abstract record StudyEvent;

/// <summary>Always the first event. It records the critical value, so that no later solver can change it.</summary>
public sealed record StudyRegistered : StudyEvent
{
    public required string Study { get; init; }

    public string? Title { get; init; }

    public string? Product { get; init; }

    public string? Outcome { get; init; }

    public string? Family { get; init; }

    /// <summary>True, or absent.</summary>
    public bool? NegativeControl { get; init; }

    public required IReadOnlyList<string> Sites { get; init; }

    public required IReadOnlyList<BaselineRate> BaselineRates { get; init; }

    public string? RateUnit { get; init; }

    public string? RiskWindow { get; init; }

    public string? ReportingDelay { get; init; }

    /// <summary>Onset, or absent.</summary>
    public EventsBy? EventsBy { get; init; }

    public string? ControlWindow { get; init; }

    /// <summary>
    /// The release level whose rules the study follows for good. Absent for the first two, whose rules are one.
    /// </summary>
    public int? Rules { get; init; }

    /// <summary>Absent under the rules of the first two releases, which had only the period gate.</summary>
    public GateKind? Gate { get; init; }

    public CycleLength? Cycle { get; init; }

    public int? Deadline { get; init; }

    public DateOnly? LastDay { get; init; }

    public double? BaselinePpv { get; init; }

    public required StudyDesign Design { get; init; }

    public double? CriticalValue { get; init; }

    public double? LowerCriticalValue { get; init; }

    public required double AttainedAlpha { get; init; }

    public required int SolverVersion { get; init; }

    /// <summary>The registration that, sent again, would be recorded as this one.</summary>
    internal Registration AsSent() => new()
    {
        Title = Title,
        Product = Product,
        Outcome = Outcome,
        Family = Family,
        NegativeControl = NegativeControl,
        Sites = Sites,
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
        BaselinePpv = BaselinePpv,
        Design = Design,
    };
}

/// <summary>The whole description from now on.</summary>
public sealed record StudyDescribed(string? Title = null, string? Product = null, string? Outcome = null) : StudyEvent
{
    public string? Family { get; init; }

    /// <summary>True, or absent.</summary>
    public bool? NegativeControl { get; init; }

    /// <summary>The edit that leads to this description from any other.</summary>
    internal Registration AsSent() => new()
    {
        Title = Title ?? "",
        Product = Product ?? "",
        Outcome = Outcome ?? "",
        Family = Family ?? "",
        NegativeControl = NegativeControl ?? false,
    };
}

/// <summary>A submission was accepted. Reports that told nothing new are counted and named, without their values.</summary>
public sealed record ReportsReceived : StudyEvent
{
    /// <summary>The sender's id for the submission, if it gave one.</summary>
    public string? Id { get; init; }

    /// <summary>SHA-256 of what was sent under that id, which tells a repeat from a reuse.</summary>
    public string? Digest { get; init; }

    /// <summary>
    /// True, or absent. A submission of several extractions has an event for each, and these are the later ones.
    /// </summary>
    public bool? Continues { get; init; }

    /// <summary>It has no id, is no import's and changes nothing. It is kept in case an import is withdrawn.</summary>
    public bool? OnlyRepeats { get; init; }

    public required bool Cumulative { get; init; }

    /// <summary>Present only if the periods are MMWR weeks.</summary>
    public WeekCalendar? Weeks { get; init; }

    /// <summary>When the server got it, to the second. Only a study that looks once a cycle records that.</summary>
    public DateTimeOffset? ReceivedAt { get; init; }

    public required IReadOnlyList<ReceivedReport> Reports { get; init; }

    public required int Repeated { get; init; }

    /// <summary>Which were repeated. The first release did not record that.</summary>
    public IReadOnlyList<RepeatedRun>? Repeats { get; init; }
}

/// <summary>An analyst stopped waiting for the missing sites of every held period up to this one.</summary>
public sealed record LookForced(string Period) : StudyEvent;

/// <summary>The study stopped waiting for the missing sites of every cycle up to the one that ends on this day.</summary>
public sealed record CycleReleased(DateOnly Cycle) : StudyEvent
{
    /// <summary>True if the study's deadline did it, and absent if an analyst did.</summary>
    public bool? ByDeadline { get; init; }
}

/// <summary>An analyst let the recent extractions of these sites stand, whatever the data-quality checks say of them.</summary>
public sealed record ExtractionsAccepted(IReadOnlyList<string> Sites, string Reason) : StudyEvent;

/// <summary>A look was taken.</summary>
/// <param name="Look">Its totals, threshold and decision.</param>
/// <param name="Counted">The periods whose new reports and revisions entered the totals at this look.</param>
public sealed record LookTaken(Look Look, IReadOnlyList<string> Counted) : StudyEvent;

/// <summary>Late or revised data changed whether the study would have signalled by its signal's period.</summary>
public sealed record SignalReassessed(bool Holds) : StudyEvent;

public sealed record SignalReviewed(ReviewStatus Status, string? Note = null) : StudyEvent;

public sealed record StudyClosed(string Reason) : StudyEvent;
