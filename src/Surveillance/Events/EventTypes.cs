using System.Collections.Frozen;

namespace Sequential.Surveillance;

/// <summary>The stored name of each event. Class names may change; these may not.</summary>
public static class EventTypes
{
    public static FrozenDictionary<string, Type> ByName { get; } = new Dictionary<string, Type>
    {
        ["study-registered"] = typeof(StudyRegistered),
        ["study-described"] = typeof(StudyDescribed),
        ["reports-received"] = typeof(ReportsReceived),
        ["look-forced"] = typeof(LookForced),
        ["look-taken"] = typeof(LookTaken),
        ["signal-reassessed"] = typeof(SignalReassessed),
        ["signal-reviewed"] = typeof(SignalReviewed),
        ["study-closed"] = typeof(StudyClosed),
        ["reports-withdrawn"] = typeof(ReportsWithdrawn),
        ["rates-amended"] = typeof(RatesAmended),
        ["sites-amended"] = typeof(SitesAmended),
        ["cycle-released"] = typeof(CycleReleased),
        ["extractions-accepted"] = typeof(ExtractionsAccepted),
        ["sites-left-out"] = typeof(SitesLeftOut),
        ["supplement-received"] = typeof(SupplementReceived),
        ["limit-amended"] = typeof(LimitAmended),
    }.ToFrozenDictionary();

    private static FrozenDictionary<Type, string> Names { get; } = ByName.ToFrozenDictionary(
        pair => pair.Value, pair => pair.Key);

    public static string NameOf(StudyEvent fact) => Names[fact.GetType()];

    /// <summary>The first release that can read an event, counted from 1.</summary>
    public static int LevelOf(StudyEvent fact) => fact switch
    {
        SupplementReceived or StudyRegistered { BaselinePpv: not null } => Release.Third,
        StudyRegistered { Rules: { } rules } => rules,
        CycleReleased or SitesLeftOut or ExtractionsAccepted => Release.Third,
        LimitAmended or RatesAmended { Rescaled: not null } => Release.Third,
        ReportsWithdrawn { AlsoVersions: not null } or ReportsReceived { OnlyRepeats: not null } => Release.Third,
        HistoryCorrected or SitesAmended or ReportsReceived { Weeks: not null } or ReportsReceived { Repeats: not null } => 2,
        ReportsReceived received when received.Continues == true || received.Reports.Any(IsLater) => 2,
        ReportsReceived { Id: null } received when received.Reports.All(report => report.Effect == ReportEffect.Stale) => 2,
        StudyRegistered { Family: not null } or StudyRegistered { NegativeControl: true } => 2,
        StudyRegistered registered when registered.RateUnit is not null || registered.Design.HasLaterOptions() => 2,
        StudyDescribed { Family: not null } or StudyDescribed { NegativeControl: true } => 2,
        _ => 1,
    };

    private static bool IsLater(ReceivedReport report) =>
        report.Groups is not null || (report.FullExpected ?? report.Doses ?? report.PersonDays ?? report.PersonYears) is not null;
}
