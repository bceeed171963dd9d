namespace Sequential.Surveillance;

/// <summary>Looks once a cycle, when every listed site has sent an extraction of that cycle or a later one.</summary>
/// <remarks>What a look counts depends only on the extractions' dates, so the sites may report in any order.</remarks>
internal sealed class CycleGate : LookGate
{
    public static CycleGate Instance { get; } = new();

    /// <summary>The cycles that have extractions waiting, oldest first.</summary>
    public static List<DateOnly> WaitingCycles(StudyState state)
    {
        if (state.Waiting.IsEmpty)
        {
            return [];
        }

        var calendar = CycleCalendar.Of(state);
        var untested = state.Waiting
            .Select(waiting => calendar.CycleOf(waiting.Date))
            .Where(cycle => !(cycle <= state.LastCycle))
            .Distinct()
            .ToList();

        // What came after its cycle was tested counts from the next.
        return untested.Count > 0 ? untested : [calendar.After(state.LastCycle.GetValueOrDefault())];
    }

    /// <summary>The listed sites that have sent nothing of this cycle or a later one.</summary>
    public static IEnumerable<Name> MissingSites(StudyState state, DateOnly cycle)
    {
        var calendar = CycleCalendar.Of(state);
        var sent = state.Waiting.Where(waiting => calendar.CycleOf(waiting.Date) >= cycle).Select(waiting => waiting.Site);
        return state.AwaitedSince(from => HasBegun(state, from, cycle)).Except(sent.OfType<Name>());
    }

    /// <summary>What a cycle's look counts: each site's first extraction of that cycle, and whatever is older.</summary>
    public static List<WaitingExtraction> ExtractionsOf(StudyState state, DateOnly cycle)
    {
        var calendar = CycleCalendar.Of(state);
        var older = state.Waiting.Where(waiting => calendar.CycleOf(waiting.Date) < cycle);
        var own = state.Waiting.Where(waiting => calendar.CycleOf(waiting.Date) == cycle);
        return [.. older, .. own.DistinctBy(waiting => waiting.Site)];
    }

    /// <summary>The last word of these extractions on each source and period, with the counted entry that it replaces.</summary>
    public static IEnumerable<(Arrival Report, Entry? Known)> ReportsOf(StudyState state, List<WaitingExtraction> oldestFirst)
    {
        foreach (var site in oldestFirst.GroupBy(waiting => waiting.Site))
        {
            var reports = site.Count() == 1
                ? site.Single().Arrivals
                : site.Reverse().SelectMany(waiting => waiting.Arrivals).DistinctBy(one => (one.Source, one.Entry.Period));
            foreach (var report in reports)
            {
                var known = state.Counted[report.Source].Find(report.Entry.Period);
                if (!IsOvertaken(state, report, known))
                {
                    yield return (report, known);
                }
            }
        }
    }

    public override List<DueLook> Due(StudyState state, StudyEvent cause)
    {
        // Reports without a date wait by period.
        if (PeriodGate.Instance.Due(state, cause) is [_, ..] undated)
        {
            return undated;
        }

        if (WaitingCycles(state) is not [var cycle, ..])
        {
            return [];
        }

        var isReleased = cause is CycleReleased released && cycle <= released.Cycle;
        return isReleased || !MissingSites(state, cycle).Any() ? [LookAt(state, cycle)] : [];
    }

    private static DueLook LookAt(StudyState state, DateOnly cycle)
    {
        var extractions = ExtractionsOf(state, cycle);
        SortedSet<Period> counting = [.. state.Uncounted.Keys];
        foreach (var (report, known) in ReportsOf(state, extractions))
        {
            if (report.Entry.ChangesTheCountsOf(known))
            {
                counting.Add(report.Entry.Period);
            }
        }

        // While every window is open, a look is named by the period that will count first.
        Period? latest = counting.Count > 0 ? counting.Max : null;
        var period = (state.LastPeriod > latest ? state.LastPeriod : latest ?? state.LastPeriod)
            ?? extractions.SelectMany(waiting => waiting.Reports.Keys).Min(report => report.Period);
        return new([.. counting], period) { Cycle = cycle };
    }

    /// <summary>A report without a date replaces any other, and one with a date replaces none that is later.</summary>
    private static bool IsOvertaken(StudyState state, Arrival report, Entry? counted)
    {
        var mayBeUndated = counted is { ExtractedAt: null } || state.Uncounted.ContainsKey(report.Entry.Period);
        return counted?.ExtractedAt > report.Entry.ExtractedAt
            || (mayBeUndated && state.Received[report.Source].Find(report.Entry.Period) is { ExtractedAt: null });
    }

    private static bool HasBegun(StudyState state, Period period, DateOnly cycle)
    {
        if (period.Days(state.Weeks) is var (first, _))
        {
            return first <= cycle;
        }

        // A numbered period has no dates, so it has begun once a site reports it.
        return period <= state.LastPeriod
            || ExtractionsOf(state, cycle).Exists(waiting => waiting.Reports.Keys.Any(report => report.Period >= period));
    }
}
