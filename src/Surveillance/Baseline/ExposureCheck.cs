namespace Sequential.Surveillance;

/// <summary>Checks that what a Poisson or conditional report gives in place of an expected count fits its study.</summary>
internal static class ExposureCheck
{
    /// <summary>A risk window or a rate per dose makes sense only of doses, so there a bare exposed is taken as those.</summary>
    public static Report Named(Report report, Basis basis) =>
        report is { Exposed: not null, Doses: null } && (basis.Window is not null || basis.Unit is { IsPerDose: true })
            ? report with { Doses = report.Exposed, Exposed = null }
            : report;

    /// <summary>A new stratum that needs a rate is spelt as the one with a rate, if only dashes or apostrophes differ.</summary>
    public static string? StratumOf(Report report, StudyState state)
    {
        if (report.Expected is not null || state.BaselineRates.IsEmpty || !Name.TryParse(report.Stratum, out var name, out _)
            || state.Strata.Contains(name))
        {
            return report.Stratum;
        }

        var loose = Spellings.Loose(name.Spelling);
        return RatedStrata(state).Where(stratum => Spellings.Loose(stratum) == loose).ToList() is [var only]
            ? only
            : report.Stratum;
    }

    /// <returns>The field at fault and what is wrong with it, or null.</returns>
    public static (string Field, string Message)? Fault(StudyState state, Source source, Entry entry, WeekCalendar? weeks)
    {
        var basis = state.Basis;
        if (basis.Delay is not null && entry.Exposure is null or { Measure: not Measure.Doses, Completeness: 1 })
        {
            return (entry.Exposure?.Field ?? "expected",
                "This study has a reporting delay, which applies to doses. Give doses alone, or a completeness below 1.");
        }

        if (entry.Exposure is not { Measure: not Measure.Expected } exposure)
        {
            return null;
        }

        var fault = !state.BaselineRates.ContainsKey(source with { Site = null }) ? NoRate(state, source)
            : exposure.Measure is { } measure ? basis.Misfit(measure)
            : basis.Unit is { IsPerDose: true } ? $"Rates {basis.Unit} are applied to doses. Give doses alone."
            : null;
        return fault is not null ? (exposure.Field, fault)
            : exposure.Measure == Measure.Doses && basis.Window is not null ? TimingFault(basis, entry, weeks)
            : null;
    }

    private static IEnumerable<string> RatedStrata(StudyState state) => state.Rates.Select(rate => rate.Stratum).OfType<string>();

    private static string NoRate(StudyState state, Source source)
    {
        if (state.BaselineRates.IsEmpty)
        {
            return "This study has no baseline rates. Give expected instead.";
        }

        if (source.Stratum is not { Spelling: var stratum })
        {
            return "This study's baseline rates are by stratum, and the report names none.";
        }

        var nearest = Spellings.Nearest(stratum, RatedStrata(state)) is { } near ? $" The nearest is {Text.Quote(near)}." : "";
        return $"This study has no baseline rate for stratum {Text.Quote(stratum)}.{nearest}";
    }

    private static (string, string)? TimingFault(Basis basis, Entry entry, WeekCalendar? weeks) =>
        (entry.ExtractedAt, entry.Period.Days(weeks)) switch
        {
            (null, _) when basis.Delay is not null =>
                ("extractedAt", "This study has a reporting delay, so each report needs the last day that its data cover."),
            (null, _) => null,
            (_, null) => ("period", "The risk days that have elapsed depend on when the doses were given. "
                + "Give the period as a date, week, month or quarter."),
            _ when entry.IsRunningTotal => ("doses", "The risk days that have elapsed depend on when the doses were given. "
                + "Send each period's own doses, not running totals."),
            ({ } last, var (first, _)) when last.DaysAfter(first) < 0 && entry.Exposure?.Exposed > 0 =>
                ("extractedAt",
                    FormattableString.Invariant($"The data end on {last:yyyy-MM-dd}, before period {entry.Period} starts.")),
            _ => null,
        };
}
