namespace Sequential.Surveillance;

/// <summary>
/// Counts each dose for the share of its window that has passed and is on record. A figure per dose is divided by these, since
/// in mid-season most doses have not yet had the time to show their events.
/// </summary>
internal static class FollowUp
{
    /// <summary>Null unless every report gives its doses.</summary>
    public static decimal? DosesOf(StudyState state, IEnumerable<KeyValuePair<Source, Series>> sources)
    {
        decimal? followed = 0;
        decimal? given = 0;
        foreach (var (source, series) in sources)
        {
            given += series.Sum(entry => entry.Exposure?.KnownDoses);
            followed += series.Sum(entry => DosesOf(state, source, entry));
            if (given is null)
            {
                return null;
            }
        }

        return followed > given ? Exact.Trim(given.Value) : Exact.Trim(followed.GetValueOrDefault());
    }

    /// <summary>Null if the report gives no doses.</summary>
    public static decimal? DosesOf(StudyState state, Source source, Entry entry)
    {
        if (entry.Exposure is not { KnownDoses: { } doses } exposure)
        {
            return null;
        }

        if (exposure.FollowedDoses is { } summedUp)
        {
            return summedUp;
        }

        // An expected count that came from a rate already holds every share that applies.
        if (exposure.Measure != Measure.Expected && PerDose(state, source) is > 0 and var perDose)
        {
            return Round(entry.Counts.Baseline / perDose);
        }

        return Round(doses * exposure.Completeness * ShareOfWindow(state, entry));
    }

    /// <summary>The events expected of one dose over its whole window. Null if the study's rates cannot say.</summary>
    private static decimal? PerDose(StudyState state, Source source) =>
        state.Basis is { Unit.IsPerDose: true } or { Unit: not null, Window: not null }
        && state.BaselineRates.TryGetValue(source with { Site = null }, out var rate)
            ? state.Basis.PerDose(rate)
            : null;

    private static decimal ShareOfWindow(StudyState state, Entry entry)
    {
        // A running total is of many periods' doses, and does not say when they were given.
        if (state.Basis.Window is not { } window || entry is not { IsRunningTotal: false, ExtractedAt: { } last }
            || entry.Period.Days(state.Weeks) is not var (first, days))
        {
            return 1;
        }

        var age = last.DaysAfter(first);
        return (state.Basis.Delay ?? ReportingDelay.None).RiskDays(window, age, Math.Clamp(age + 1, 1, days)) / window.Days;
    }

    /// <summary>So that sums are exact, whichever periods have been summed up.</summary>
    private static decimal Round(decimal doses) => decimal.Round(doses, 6);
}
