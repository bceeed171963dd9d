using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Designs and studies in plain words, the same in the tool and on the dashboard.</summary>
public static class Wording
{
    /// <summary>Rounded up, so that the printed value never has a larger alpha than the exact one.</summary>
    public static string CriticalValue(double value, int decimals = 6) =>
        decimal.Round((decimal)value, decimals, MidpointRounding.ToPositiveInfinity)
            .ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>Rounded down, so that a study shows 100% only once it has reached its limit.</summary>
    public static string Percent(double share) =>
        string.Create(CultureInfo.InvariantCulture, $"{Math.Floor((share * 100) + 1e-9):N0}%");

    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    /// <summary>
    /// A design whose defaults are filled in, on one line. A limit, M or D that is null, as in a table, is left out.
    /// </summary>
    public static string InWords(this StudyDesign design)
    {
        var isOwn = design.HasOwnThresholds();
        var model = design.Model switch
        {
            Model.Binomial => "Binomial" + Part(" with ratio ", design.Ratio),
            Model.Conditional => "Conditional Poisson"
                + (design.HistoricalEvents is null ? "" : Part(" on ", design.HistoricalEvents) + " historical events")
                + (design.History is { } history ? $" ({history.Word().Replace('-', ' ')})" : ""),
            _ => "Poisson" + Part(" with dispersion ", design.Dispersion),
        };
        var tails = design.Tails switch
        {
            Tails.Lower => ", lower tail",
            Tails.Two => isOwn ? ", two tails" : Part(", two tails with ", design.LowerAlpha) + " of alpha for the lower",
            _ => "",
        };
        var looks = design.GroupSizes switch
        {
            null => design.Boundary == Boundary.Spending ? ", looks of any size" : ", continuous",
            [var size] => Part(", a look every ", size),
            var sizes => Part(", ", sizes.Count) + " planned looks",
        };
        return model + Part(", event limit ", design.EventLimit) + Part(", limit ", design.Limit)
            + (isOwn ? "" : Part(", minimum events ", design.MinEvents) + Part(", delay ", design.Delay))
            + Part(", alpha ", design.Alpha) + tails + Part(", null RR ", design.NullRr)
            + $", {(isOwn ? "own thresholds" : design.BoundaryInWords())}{looks}"
            + Part(", calibrated for a log bias of mean ", design.BiasMean) + Part(" and SD ", design.BiasSd);
    }

    public static string BoundaryInWords(this StudyDesign design) => (design.Boundary, design.Spending) switch
    {
        (not Boundary.Spending, _) => "flat boundary",
        (_, Spending.Wald) => "Wald spending",
        (_, Spending.ObrienFleming) => "O'Brien-Fleming spending",
        (_, Spending.Pocock) => "Pocock spending",
        (_, Spending.Table) => "alpha spending by a table",
        _ => Part("alpha spending with rho ", design.Rho),
    };

    /// <summary>Null unless the study says how doses or person-time become expected events.</summary>
    public static string? BasisInWords(this Study study)
    {
        if (study.RateUnit is null)
        {
            return study is { ReportingDelay: { } only, RiskWindow: null } ? $"The reporting delay is {only}." : null;
        }

        return $"Rates are {study.RateUnit}"
            + (study.RiskWindow is { } window ? $", the risk window is days {window}" : "")
            + (study.EventsBy == EventsBy.Onset ? ", events are dated by onset" : "")
            + (study.ReportingDelay is { } delay ? $", and the reporting delay is {delay}." : ".");
    }

    public static string Caveat(this Direction direction) => direction == Direction.Lower ? Signal.LowerCaveat : Signal.Caveat;

    /// <summary>The count that this look signalled at, or else the one that would signal an excess.</summary>
    public static long? Threshold(this Look look) =>
        look.Direction == Direction.Lower ? look.LowerEventsToSignal : look.EventsToSignal;

    /// <summary>
    /// The counts that would signal at a look, as in "12", "3 or fewer" or "12, or 3 or fewer". Null if none would.
    /// </summary>
    public static string? ToSignal(this Look look) => (look.EventsToSignal, look.LowerEventsToSignal) switch
    {
        (null, null) => null,
        ({ } upper, null) => string.Create(CultureInfo.InvariantCulture, $"{upper:N0}"),
        (null, { } lower) => string.Create(CultureInfo.InvariantCulture, $"{lower:N0} or fewer"),
        var (upper, lower) => string.Create(CultureInfo.InvariantCulture, $"{upper:N0} or more, or {lower:N0} or fewer"),
    };

    /// <summary>What has changed the counts behind a signal: corrections, or only reports that came late.</summary>
    public static string LaterData(this Study study) => study.Revised ? "revised data" : "today's fuller data";

    /// <summary>
    /// Where an on-time replay places a signal. With a risk window a period is that of doses, whose events came later.
    /// </summary>
    public static string InPeriod(this Study study, string? period) =>
        study.RiskWindow is null || study.EventsBy == EventsBy.Onset
            ? $"in period {period}"
            : $"on the doses up to period {period}";

    /// <summary>One sentence on where a study stands.</summary>
    public static string Standing(this Study study)
    {
        var counts = study.LastLook is { Cases: { } cases, Controls: { } controls }
            ? $"{Count(cases, "case")} and {Count(controls, "control")}"
            : string.Create(
                CultureInfo.InvariantCulture, $"{Count(study.Observed, "event")} against {study.Expected:#,0.##} expected");
        var signal = study.Signal is { } at ? $"{SenseOf(at.Direction)}at look {at.Look} (period {at.Period})" : null;
        return study switch
        {
            { Status: StudyStatus.Closed, Signal: null } => $"Closed without a signal, with {counts}.",
            { Status: StudyStatus.Closed } => $"Closed after a signal {signal}, with {counts}.",
            { Status: StudyStatus.Signal, SignalHolds: false } =>
                $"Signalled {signal}, though {study.LaterData()} would not have; it now has {counts}.",
            { Status: StudyStatus.Signal } => $"Signalled {signal}; it now has {counts}.",
            { Status: StudyStatus.Completed } => $"Reached its limit without a signal; it now has {counts}.",
            { LastLook: null, WaitingFor.Count: > 0 } => "No look yet: its first reports wait for other sites.",
            { LastLook: null } => "No reports yet.",
            { LastLook.Decision: Decision.Waiting } => $"Not tested yet, with {counts}.",
            { LastLook: var look } => $"No signal by period {look.Period}: {counts}{WhatWouldSignal(look)}.",
        };

        static string SenseOf(Direction direction) => direction == Direction.Lower ? "for fewer events than expected " : "";
    }

    private static string WhatWouldSignal(Look look) => look switch
    {
        { LowerEventsToSignal: not null } => $", where {look.ToSignal()} would signal",
        { EventsToSignal: { } needed } => $", where {Count(needed, look.Cases is null ? "event" : "case")} would signal",
        _ => "",
    };

    private static string Part(string words, double? number) =>
        number is null ? "" : words + number.Value.ToString(CultureInfo.InvariantCulture);
}
