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
    public static string? StratumOf(Report report, StudyState state) =>
        report.Expected is null ? AsRated(report.Stratum, state) : report.Stratum;

    /// <summary>So is an amended rate's, which would otherwise be added beside the rate that it should correct.</summary>
    /// <remarks>The earlier rules did add it. So does an amendment that gives both spellings.</remarks>
    public static BaselineRate AsRegistered(BaselineRate rate, IReadOnlyList<BaselineRate> amended, StudyState state)
    {
        var stratum = AsRated(rate.Stratum, state);
        if (stratum == rate.Stratum || state.Rules < Release.Third)
        {
            return rate;
        }

        var spellings = amended.Count(other => Spellings.Loose(other.Stratum ?? "") == Spellings.Loose(stratum ?? ""));
        return spellings == 1 ? rate with { Stratum = stratum } : rate;
    }

    /// <returns>The field at fault and what is wrong with it, or null.</returns>
    public static (string Field, string Message)? Fault(StudyState state, Source source, Entry entry, WeekCalendar? weeks)
    {
        if (entry.Exposure is not { } exposure)
        {
            return null;
        }

        var basis = state.Basis;
        if (basis.Rules < Release.Third && basis.DelaysByCalendar(exposure))
        {
            return (exposure.Field, "This study was registered when a reporting delay applied only to doses. "
                + "Give doses alone, or a completeness below 1.");
        }

        if (exposure.Measure != Measure.Expected && (RateFault(state, source) ?? UnitFault(basis, exposure.Measure)) is { } fault)
        {
            return (exposure.Field, fault);
        }

        var dependsOnTime = exposure.Measure == Measure.Doses ? basis.Window is not null : basis.DelaysByCalendar(exposure);
        return dependsOnTime ? TimingFault(basis, entry, exposure, weeks) : null;
    }

    private static string? AsRated(string? stratum, StudyState state)
    {
        if (state.BaselineRates.IsEmpty || !Name.TryParse(stratum, out var name, out _) || state.Strata.Contains(name))
        {
            return stratum;
        }

        var loose = Spellings.Loose(name.Spelling);
        return RatedStrata(state).Where(rated => Spellings.Loose(rated) == loose).ToList() is [var only] ? only : stratum;
    }

    private static IEnumerable<string> RatedStrata(StudyState state) => state.Rates.Select(rate => rate.Stratum).OfType<string>();

    private static string? RateFault(StudyState state, Source source)
    {
        if (state.BaselineRates.ContainsKey(source with { Site = null }))
        {
            return null;
        }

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

    private static string? UnitFault(Basis basis, Measure? measure) => (measure, basis.Unit) switch
    {
        (null, { IsPerDose: true }) => $"Rates {basis.Unit} are applied to doses. Give doses alone.",
        (null, _) => null,
        ({ } given, null) => $"This study's rates have no unit, so they cannot be applied to {given.Word()}. "
            + "Register it with a rate unit, or give exposed in the unit of its rates.",
        ({ } given and not Measure.Doses, { IsPerDose: true }) =>
            $"Rates {basis.Unit} cannot be applied to {given.Word()}. Give doses alone.",
        (Measure.Doses, { IsPerDose: false }) when basis.Window is null =>
            $"Rates {basis.Unit} cannot be applied to doses without a risk window. Register one, or give person-time.",
        (Measure.Doses, _) when basis is { Window: null, Delay: not null } =>
            "A reporting delay cannot be applied to doses without a risk window. Register one, such as 1-42.",
        _ => null,
    };

    private static (string, string)? TimingFault(Basis basis, Entry entry, Exposure exposure, WeekCalendar? weeks)
    {
        if (entry.ExtractedAt is null && basis.Delay is not null)
        {
            return ("extractedAt", "This study has a reporting delay, so each report needs the last day that its data cover.");
        }

        if (entry.ExtractedAt is null && !basis.IsByOnset)
        {
            return null;
        }

        var reason = exposure.Measure == Measure.Doses
            ? "The risk days that have elapsed depend on when the doses were given."
            : "The share of events on record depends on how long ago they happened.";
        if (entry.Period.Days(weeks) is not var (first, _))
        {
            return ("period", $"{reason} Give the period as a date, week, month or quarter.");
        }

        if (entry.IsRunningTotal)
        {
            return (exposure.Field, $"{reason} Send each period's own counts, not running totals.");
        }

        if (entry.ExtractedOn is { } last && last < first && exposure.Exposed > 0)
        {
            return ("extractedAt", $"The data end on {last.InWords()}, before period {entry.Period} starts.");
        }

        return null;
    }
}
