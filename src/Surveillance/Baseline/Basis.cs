using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>How a study turns doses or person-time into expected events, apart from the rates themselves.</summary>
public sealed record Basis(RateUnit? Unit, RiskWindow? Window, ReportingDelay? Delay)
{
    /// <summary>Person-time and expected counts stand for events on their own days.</summary>
    private static readonly RiskWindow SameDay = new(0, 0);

    /// <summary>Whether a period's events are those that began in it, whenever their doses were given.</summary>
    public bool IsByOnset { get; private init; }

    /// <summary>Whether its rates can be applied to doses.</summary>
    public bool TakesDoses => Unit is not null && (Unit.IsPerDose || Window is not null);

    /// <summary>The release whose formulas the study was registered under.</summary>
    internal int Rules { get; init; } = Release.Third;

    /// <summary>The first release that can work with it.</summary>
    internal int Level => IsByOnset || (Delay is not null && Window is null) ? Release.Third : Unit?.Level ?? Release.First;

    private ReportingDelay Curve => Delay ?? ReportingDelay.None;

    /// <summary>What cannot be read is left out, for <see cref="Faults"/> to name.</summary>
    public static Basis Of(Registration sent) =>
        new(RateUnit.Parse(sent.RateUnit), RiskWindow.Parse(sent.RiskWindow), ReportingDelay.Parse(sent.ReportingDelay))
        {
            IsByOnset = sent.EventsBy == EventsBy.Onset,
        };

    public static IEnumerable<Problem> Faults(Registration sent, Model? model)
    {
        const string NotBinomial = "This does not apply to a binomial study, which compares cases with controls.";
        var basis = Of(sent);
        var isBinomial = model == Model.Binomial;
        var hasUnit = !string.IsNullOrWhiteSpace(sent.RateUnit);
        var hasWindow = !string.IsNullOrWhiteSpace(sent.RiskWindow);
        var hasDelay = !string.IsNullOrWhiteSpace(sent.ReportingDelay);
        if (hasUnit && (isBinomial || basis.Unit is null))
        {
            yield return new("rateUnit", isBinomial ? NotBinomial : RateUnit.Fault);
        }

        if (hasWindow && basis.Window is null)
        {
            yield return new("riskWindow", RiskWindow.Fault);
        }
        else if (hasWindow && !hasUnit && !isBinomial)
        {
            yield return new("riskWindow", "A risk window needs a rate unit, such as 'per 100000 person-years'.");
        }

        if (hasDelay && basis.Delay is null)
        {
            yield return new("reportingDelay", ReportingDelay.Fault);
        }
        else if (hasDelay && !hasWindow && isBinomial)
        {
            yield return new("reportingDelay", "In a binomial study, a reporting delay needs a risk window, such as 1-42.");
        }

        if (basis.IsByOnset && (isBinomial || !hasWindow))
        {
            yield return new("eventsBy", isBinomial ? NotBinomial : "To date events by onset, give a risk window, such as 1-42.");
        }
    }

    /// <summary>The events expected of one dose over its whole window.</summary>
    public decimal PerDose(decimal rate) => Expected(new(1, 1) { Measure = Measure.Doses }, Window?.Days, rate);

    /// <summary>Whether the reporting delay says what share of a period's person-time or expected count is on record.</summary>
    /// <remarks>A report's own completeness takes the curve's place.</remarks>
    internal bool DelaysByCalendar(Exposure exposure) =>
        Delay is not null && exposure is { Measure: not Measure.Doses, Completeness: 1 };

    /// <summary>The events that a report is expected to have on record.</summary>
    /// <param name="entry">The report, which has an exposure.</param>
    /// <param name="series">What the study has from the same site and stratum.</param>
    /// <param name="weeks">The calendar of periods that are weeks.</param>
    /// <param name="rate">The stratum's baseline rate.</param>
    internal decimal ExpectedOf(Entry entry, Series series, WeekCalendar? weeks, decimal rate)
    {
        var exposure = entry.Exposure ?? throw new ArgumentException("The report has no exposure.", nameof(entry));
        if (IsByOnset && exposure.Measure == Measure.Doses)
        {
            var personDays = EventsByOnset.RiskDaysIn(entry, series, Window ?? SameDay, Curve, weeks);
            return Exact.Round(Expected(exposure with { Exposed = personDays }, riskDays: 1, rate));
        }

        var onRecord = exposure with { Completeness = ShareOnRecord(entry, exposure, weeks) };
        return Exact.Round(Expected(onRecord, RiskDays(entry, exposure, weeks), rate));
    }

    /// <summary>The same as a sum that a reader can check.</summary>
    internal string Working(Entry entry, Exposure exposure, WeekCalendar? weeks, decimal rate)
    {
        List<string> factors = [];
        if (IsByOnset && exposure.Measure == Measure.Doses)
        {
            var ofOneDay = Expected(exposure with { Exposed = 1 }, riskDays: 1, rate);
            var personDays = ofOneDay > 0 ? entry.Counts.Baseline / ofOneDay : 0;
            var ofWindow = Unit is { IsPerDose: true } ? $" / {Window?.Days} for each dose" : "";
            factors.Add(Invariant($"{personDays:#,0.###} risk days in this period, of its own and earlier doses{ofWindow}"));
        }
        else
        {
            factors.Add(Invariant($"{exposure.Exposed:#,0.######} {exposure.Measure?.Word() ?? "exposed"}"));
            if (RiskDays(entry, exposure, weeks) is { } days)
            {
                factors.Add(Invariant($"{days:0.######} of {Window?.Days} risk days"));
            }
        }

        if (DelaysByCalendar(exposure))
        {
            factors.Add(Invariant($"{ShareOnRecord(entry, exposure, weeks):0.######} on record"));
        }
        else if (exposure.Completeness != 1)
        {
            factors.Add(Invariant($"{exposure.Completeness} complete"));
        }

        if (exposure.Measure != Measure.Expected)
        {
            factors.Add(Invariant($"{rate} {Unit?.ToString() ?? "each"}"));
        }

        return Invariant($"{string.Join(" x ", factors)} = {entry.Counts.Baseline:0.#######}");
    }

    private decimal ShareOnRecord(Entry entry, Exposure exposure, WeekCalendar? weeks) =>
        DelaysByCalendar(exposure) ? Exact.Round(DaysOnRecord(SameDay, entry, weeks)) : exposure.Completeness;

    /// <summary>Each dose's days at risk whose events could be on record. Null unless they are doses with a window.</summary>
    private decimal? RiskDays(Entry entry, Exposure exposure, WeekCalendar? weeks) =>
        exposure.Measure == Measure.Doses && Window is not null ? DaysOnRecord(Window, entry, weeks) : null;

    private decimal DaysOnRecord(RiskWindow window, Entry entry, WeekCalendar? weeks)
    {
        if (entry.ExtractedAt is not { } extractedAt || entry.Period.Days(weeks) is not var (first, days))
        {
            return window.Days;
        }

        // Doses on record by Wednesday were given by Wednesday. The earlier rules spread them over the whole week.
        var age = extractedAt.DaysAfter(first);
        return Curve.RiskDays(window, age, Rules >= Release.Third ? Math.Clamp(age + 1, 1, days) : days);
    }

    /// <remarks>Stored studies are verified to the last digit, so the order of these operations must stay.</remarks>
    private decimal Expected(Exposure exposure, decimal? riskDays, decimal rate)
    {
        var known = exposure.Exposed * exposure.Completeness;
        if (exposure.Measure == Measure.Expected)
        {
            return known;
        }

        if (Unit is null)
        {
            return known * rate;
        }

        if (exposure.Measure is null)
        {
            return known * rate / Unit.Per;
        }

        if (Unit.IsPerDose)
        {
            return known * rate * (riskDays ?? 1) / (Unit.Per * (Window?.Days ?? 1));
        }

        var daysEach = riskDays ?? (exposure.Measure == Measure.PersonYears ? RateUnit.DaysInYear : 1);
        return known * rate * daysEach / (Unit.Per * Unit.Days);
    }
}
