using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>How a study turns doses or person-time into expected events, apart from the rates themselves.</summary>
public sealed record Basis(RateUnit? Unit, RiskWindow? Window, ReportingDelay? Delay)
{
    private static readonly Basis Plain = new(null, null, null);

    /// <summary>What cannot be read is left out, for <see cref="Faults"/> to name.</summary>
    public static Basis Of(Registration sent) => (sent.RateUnit ?? sent.RiskWindow ?? sent.ReportingDelay) is null
        ? Plain
        : new(RateUnit.Parse(sent.RateUnit), RiskWindow.Parse(sent.RiskWindow), ReportingDelay.Parse(sent.ReportingDelay));

    public static IEnumerable<Problem> Faults(Registration sent, Model? model)
    {
        var basis = Of(sent);
        return new[]
        {
            Fault("rateUnit", sent.RateUnit, basis.Unit is null ? RateUnit.Fault : null),
            Fault("riskWindow", sent.RiskWindow, basis.Window is null ? RiskWindow.Fault
                : model != Model.Binomial && string.IsNullOrWhiteSpace(sent.RateUnit)
                    ? "A risk window needs a rate unit, such as 'per 100000 person-years'."
                : null),
            Fault("reportingDelay", sent.ReportingDelay, basis.Delay is null ? ReportingDelay.Fault
                : string.IsNullOrWhiteSpace(sent.RiskWindow) ? "A reporting delay needs a risk window, such as 1-42."
                : null),
        }.OfType<Problem>();

        Problem? Fault(string field, string? text, string? fault) => string.IsNullOrWhiteSpace(text) ? null
            : model == Model.Binomial && field == "rateUnit"
                ? new(field, "This does not apply to a binomial study, which compares cases with controls.")
            : fault is null ? null
            : new(field, fault);
    }

    /// <summary>Says why this study's rates cannot be applied to a measure, or null if they can.</summary>
    public string? Misfit(Measure measure) => (measure, Unit) switch
    {
        (_, null) => $"This study's rates have no unit, so they cannot be applied to {measure.Word()}. "
            + "Register it with a rate unit, or give exposed in the unit of its rates.",
        (not Measure.Doses, { IsPerDose: true }) => $"Rates {Unit} cannot be applied to {measure.Word()}. Give doses alone.",
        (Measure.Doses, { IsPerDose: false }) when Window is null =>
            $"Rates {Unit} cannot be applied to doses without a risk window. Register one, or give person-time.",
        _ => null,
    };

    /// <summary>The events expected of one dose over its whole window.</summary>
    public decimal PerDose(decimal rate) => Expected(new(1, 1) { Measure = Measure.Doses }, Window?.Days, rate);

    internal decimal ExpectedOf(
        Exposure exposure, Period period, WeekCalendar? weeks, DateTimeOffset? extractedAt, decimal rate) =>
        Exact.Round(Expected(exposure, RiskDays(exposure, period, weeks, extractedAt), rate));

    /// <summary>The same as a sum that a reader can check.</summary>
    internal string Working(Entry entry, Exposure exposure, WeekCalendar? weeks, decimal rate)
    {
        var days = RiskDays(exposure, entry.Period, weeks, entry.ExtractedAt);
        return Invariant($"{exposure.Exposed:#,0.######} {exposure.Measure?.Word() ?? "exposed"}")
            + (days is null ? "" : Invariant($" x {days:0.######} of {Window?.Days} risk days"))
            + (exposure.Completeness == 1 ? "" : Invariant($" x {exposure.Completeness} complete"))
            + (exposure.Measure == Measure.Expected ? "" : Invariant($" x {rate} {Unit?.ToString() ?? "each"}"))
            + Invariant($" = {entry.Counts.Baseline:0.#######}");
    }

    /// <summary>Each dose's days at risk whose events could be on record. Null unless they are doses with a window.</summary>
    private decimal? RiskDays(Exposure exposure, Period period, WeekCalendar? weeks, DateTimeOffset? extractedAt) =>
        exposure.Measure != Measure.Doses || Window is null ? null
        : extractedAt is { } last && period.Days(weeks) is var (first, days)
            ? (Delay ?? ReportingDelay.None).RiskDays(Window, last.DaysAfter(first), days)
        : Window.Days;

    private decimal Expected(Exposure exposure, decimal? riskDays, decimal rate)
    {
        var known = exposure.Exposed * exposure.Completeness;
        return (exposure.Measure, Unit) switch
        {
            (Measure.Expected, _) => known,
            (_, null) => known * rate,
            (null, _) => known * rate / Unit.Per,
            (_, { IsPerDose: true }) => known * rate * (riskDays ?? 1) / (Unit.Per * (Window?.Days ?? 1)),
            (var measure, _) =>
                known * rate * (riskDays ?? (measure == Measure.PersonYears ? RateUnit.DaysInYear : 1)) / (Unit.Per * Unit.Days),
        };
    }
}
