namespace Sequential.Surveillance;

/// <summary>What a study has received but does not count, and how its sites' data last changed. Each is null if empty.</summary>
internal static class Holdings
{
    public static List<OpenPeriod>? OpenPeriods(StudyState state)
    {
        if (state.Windows?.Control is null)
        {
            return null;
        }

        return NullIfEmpty(state.Received.Arrivals
            .Select(report => report.Entry)
            .Where(entry => entry.IsOpen)
            .DistinctBy(entry => entry.Period)
            .OrderBy(entry => entry.Period)
            .Select(entry => new OpenPeriod(entry.Period.ToString(), entry.SetAside?.CountsFrom ?? default)));
    }

    public static List<LeftOutSite>? LeftOutSites(StudyState state) => NullIfEmpty(state.LeftOut
        .OrderBy(site => site.Key.Key, StringComparer.Ordinal)
        .Select(site => new LeftOutSite(site.Key.Spelling, site.Value?.ToString())));

    /// <summary>The changes of the latest cycle that was tested, and of the one that waits.</summary>
    public static List<SiteChange>? RecentChanges(StudyState state)
    {
        var changes = state.SiteHistory.Select(record => record.Change).ToList();
        var tested = state.LastCycle ?? (state.Waiting.IsEmpty ? changes.LastOrDefault()?.Cycle : null);
        var waiting = CycleGate.WaitingCycles(state).FirstOrDefault();
        return NullIfEmpty(changes.Where(change => change.Cycle == tested || change.Cycle == waiting));
    }

    private static List<T>? NullIfEmpty<T>(IEnumerable<T> items) => items.ToList() is [_, ..] list ? list : null;
}
