using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The windows of a self-controlled study, in which each dose's cases and controls are counted.</summary>
/// <param name="Risk">The days whose events are cases.</param>
/// <param name="Control">The days whose events are controls. Null if the study was not told them.</param>
/// <param name="DelayDays">How long after them events are still coming on record.</param>
public sealed record SelfControl(RiskWindow Risk, ControlWindow? Control, int DelayDays)
{
    /// <summary>Null unless the study is binomial and has a risk window.</summary>
    public static SelfControl? Of(Registration sent)
    {
        if (sent.Design?.Model != Model.Binomial || RiskWindow.Parse(sent.RiskWindow) is not { } risk)
        {
            return null;
        }

        return new(risk, ControlWindow.Parse(sent.ControlWindow), ReportingDelay.Parse(sent.ReportingDelay)?.Days ?? 0);
    }

    /// <summary>The control days for each risk day, which is the design's ratio.</summary>
    public double? Ratio => (double?)Control?.Days / Risk.Days;

    /// <summary>The design, with the ratio that its windows give if it names none.</summary>
    public static StudyDesign? DesignOf(Registration sent) =>
        sent.Design is { Ratio: null } design && Of(sent)?.Ratio is { } ratio ? design with { Ratio = ratio } : sent.Design;

    internal static IEnumerable<Problem> Faults(Registration sent)
    {
        if (!string.IsNullOrWhiteSpace(sent.ControlWindow) && ControlFault(sent) is { } fault)
        {
            yield return new("controlWindow", fault);
        }
        else if (Of(sent) is { Ratio: { } ratio } && sent.Design?.Ratio is { } given && Math.Abs((given / ratio) - 1) > 1e-3)
        {
            var lengths = FormattableString.Invariant($"The control window's length over the risk window's is {ratio:0.####}.");
            yield return new("design.ratio", $"{lengths} Leave the ratio out, or correct the windows.");
        }
    }

    /// <summary>The day on which every window of a period's doses has passed. Null if that is not known.</summary>
    internal DateOnly? PassedOn(Period period, WeekCalendar? weeks) =>
        Control is null ? null : After(period, weeks, Math.Max(Risk.Last, Control.Last) + DelayDays);

    /// <summary>The same for the risk window alone.</summary>
    internal DateOnly? RiskPassedOn(Period period, WeekCalendar? weeks) => After(period, weeks, Risk.Last);

    /// <returns>The field at fault in a report that these windows cannot place, and what is wrong with it. Or null.</returns>
    internal (string Field, string Message)? Fault(Entry entry, WeekCalendar? weeks)
    {
        if (entry.ExtractedOn is not { } extracted)
        {
            return null;
        }

        if (RiskPassedOn(entry.Period, weeks) is not { } riskPassed)
        {
            return ("period", "Whether the windows have passed depends on when the doses were given. "
                + "Give the period as a date, week, month or quarter.");
        }

        if (Control is null && extracted < riskPassed)
        {
            return ("extractedAt", $"The risk window of period {entry.Period} is open until {riskPassed.InWords()}, so its "
                + "controls cannot be complete. "
                + "Give the study a --control-window, and the report will wait until both have passed.");
        }

        if (Control is not null && entry.IsRunningTotal)
        {
            return ("cases", "Each period waits for its own windows. Send each period's own counts, not running totals.");
        }

        return null;
    }

    private static DateOnly? After(Period period, WeekCalendar? weeks, int days) => period.LastDay(weeks) is { } last
        ? DateOnly.FromDayNumber(Math.Min(last.DayNumber + days, DateOnly.MaxValue.DayNumber))
        : null;

    private static string? ControlFault(Registration sent)
    {
        if (sent.Design?.Model != Model.Binomial)
        {
            return "Only a binomial study has controls. Give the model binomial, or leave this out.";
        }

        if (ControlWindow.Parse(sent.ControlWindow) is not { } control)
        {
            return ControlWindow.Fault;
        }

        if (string.IsNullOrWhiteSpace(sent.RiskWindow))
        {
            return "To use a control window, give a risk window too, such as 1-42.";
        }

        var overlaps = RiskWindow.Parse(sent.RiskWindow) is { } risk && control.Overlaps(risk);
        return overlaps ? "It shares days with the risk window, whose events would be both cases and controls." : null;
    }
}
