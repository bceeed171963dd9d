using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>Registers a study, or edits the description of a registered one.</summary>
/// <remarks>For a registered study, what is absent stays as it is, and an empty text clears a description.</remarks>
public sealed record Registration
{
    /// <summary>A line that says what the study asks.</summary>
    public string? Title { get; init; }

    /// <summary>The vaccine or drug.</summary>
    public string? Product { get; init; }

    /// <summary>The adverse event.</summary>
    public string? Outcome { get; init; }

    /// <summary>The family within which its q-value is worked out, and whose negative controls calibrate it.</summary>
    public string? Family { get; init; }

    /// <summary>Whether the product is known not to cause this outcome.</summary>
    public bool? NegativeControl { get; init; }

    /// <summary>The sites that must all report a period before it is looked at. Only an amendment changes them.</summary>
    public IReadOnlyList<string>? Sites { get; init; }

    /// <summary>The rates that turn exposure into expected events. Only an amendment changes them.</summary>
    public IReadOnlyList<BaselineRate>? BaselineRates { get; init; }

    /// <summary>
    /// The unit of those rates, such as "per 100000 person-years" or "per million doses". Fixed at registration.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RateUnit { get; init; }

    /// <summary>The days after a dose on which events count, both ends included, such as "1-42". Fixed at registration.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RiskWindow { get; init; }

    /// <summary>The share of events on record so many days after they happen, such as "0=0.2; 14=1". Fixed too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ReportingDelay { get; init; }

    /// <summary>Whether events belong to the period of their dose, as when absent, or of their onset. Fixed too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EventsBy? EventsBy { get; init; }

    /// <summary>Binomial: the days after a dose whose events are controls, such as "43-84". It gives the ratio.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ControlWindow { get; init; }

    /// <summary>When the study looks. By default, once a cycle if it lists two or more sites, and else by period.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GateKind? Gate { get; init; }

    /// <summary>The length of a cycle. By default that of a period, or a week if periods are numbered.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CycleLength? Cycle { get; init; }

    /// <summary>The days after its end at which a cycle is tested without the sites that it still waits for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Deadline { get; init; }

    /// <summary>The study ends with the first cycle that covers this day, if it has not reached its limit by then.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? LastDay { get; init; }

    /// <summary>The statistical design. Required, and fixed at registration.</summary>
    public StudyDesign? Design { get; init; }

    /// <summary>
    /// The share of the baseline's events that are real. Only chart review uses it, and takes it as 1 if absent.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BaselinePpv { get; init; }
}
