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
        var spending = design.Boundary == Boundary.Spending;
        var model = design.Model switch
        {
            Model.Binomial => Part("Binomial with ratio ", design.Ratio),
            Model.Conditional => Part("Conditional Poisson on ", design.HistoricalEvents) + " historical events",
            _ => "Poisson" + Part(" with dispersion ", design.Dispersion),
        };
        var looks = design.GroupSizes switch
        {
            null => spending ? ", looks of any size" : ", continuous",
            [var size] => Part(", a look every ", size),
            var sizes => Part(", ", sizes.Count) + " planned looks",
        };
        return model + Part(", limit ", design.Limit) + Part(", minimum events ", design.MinEvents)
            + Part(", delay ", design.Delay) + Part(", alpha ", design.Alpha) + Part(", null RR ", design.NullRr)
            + (spending ? Part(", alpha spending with rho ", design.Rho) : ", flat boundary") + looks
            + Part(", calibrated for a log bias of mean ", design.BiasMean) + Part(" and SD ", design.BiasSd);
    }

    /// <summary>One sentence on where a study stands.</summary>
    public static string Standing(this Study study)
    {
        var counts = study.LastLook is { Cases: { } cases, Controls: { } controls }
            ? $"{Count(cases, "case")} and {Count(controls, "control")}"
            : string.Create(
                CultureInfo.InvariantCulture, $"{Count(study.Observed, "event")} against {study.Expected:#,0.##} expected");
        var signal = study.Signal is { } at ? $"at look {at.Look} (period {at.Period})" : null;
        return (study.Status, study.LastLook) switch
        {
            (StudyStatus.Closed, _) =>
                $"Closed {(signal is null ? "without a signal" : $"after a signal {signal}")}, with {counts}.",
            (StudyStatus.Signal, _) => $"Signalled {signal}"
                + (study.SignalHolds == false ? ", though revised data would not have; " : "; ")
                + $"it now has {counts}.",
            (StudyStatus.Completed, _) => $"Reached its limit without a signal; it now has {counts}.",
            (_, null) => study.WaitingFor.Count > 0 ? "No look yet: its first reports wait for other sites." : "No reports yet.",
            (_, { Decision: Decision.Waiting }) => $"Not tested yet, with {counts}.",
            (_, var look) => $"No signal by period {look.Period}: {counts}"
                + (look.EventsToSignal is { } needed
                    ? $", where {Count(needed, look.Cases is null ? "event" : "case")} would signal."
                    : "."),
        };
    }

    private static string Part(string words, double? number) =>
        number is null ? "" : words + number.Value.ToString(CultureInfo.InvariantCulture);
}
