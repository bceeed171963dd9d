using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>The inputs behind an expected count that was worked out, and any doses given beside them.</summary>
/// <param name="Exposed">How much of its measure.</param>
/// <param name="Completeness">The share whose events could be known.</param>
public sealed record Exposure(decimal Exposed, decimal Completeness)
{
    /// <summary>Null for an amount in the unit of the study's rates.</summary>
    public Measure? Measure { get; init; }

    /// <summary>Only beside another measure.</summary>
    public decimal? Doses { get; init; }

    /// <summary>
    /// Only in the entry that sums up old periods, whose reports can no longer say how far their doses were followed.
    /// </summary>
    public decimal? FollowedDoses { get; init; }

    [JsonIgnore]
    public decimal? KnownDoses => Measure == Surveillance.Measure.Doses ? Exposed : Doses;

    /// <summary>The member of a report that gave the amount.</summary>
    internal string Field => Measure switch
    {
        null => "exposed",
        Surveillance.Measure.PersonDays => "personDays",
        Surveillance.Measure.PersonYears => "personYears",
        var other => other.Value.Word(),
    };

    internal static Exposure? Of(ReceivedReport report) => report switch
    {
        { Cases: not null } => OnlyDoses(report.Doses),
        { FullExpected: { } amount } => Of(amount, Surveillance.Measure.Expected, report),
        { Exposed: { } amount } => Of(amount, null, report),
        { PersonDays: { } amount } => Of(amount, Surveillance.Measure.PersonDays, report),
        { PersonYears: { } amount } => Of(amount, Surveillance.Measure.PersonYears, report),
        { Doses: { } amount } => new(amount, report.Completeness ?? 1) { Measure = Surveillance.Measure.Doses },
        _ => null,
    };

    internal static Exposure? OnlyDoses(decimal? doses) =>
        doses is null ? null : new(0, 1) { Measure = Surveillance.Measure.Expected, Doses = doses };

    internal decimal? In(Measure? measure) => Measure == measure ? Exposed : null;

    private static Exposure Of(decimal amount, Measure? measure, ReceivedReport report) =>
        new(amount, report.Completeness ?? 1) { Measure = measure, Doses = report.Doses };
}
