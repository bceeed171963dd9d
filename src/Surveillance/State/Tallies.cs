namespace Sequential.Surveillance;

/// <summary>Brings reports that have waited into a study's totals, for a look.</summary>
internal static class Tallies
{
    /// <summary>The study with the uncounted reports of <paramref name="periods"/> in its totals.</summary>
    /// <param name="state">The study.</param>
    /// <param name="periods">The periods whose reports change the totals.</param>
    /// <param name="cycle">The cycle whose extractions they come from, if they do.</param>
    public static StudyState Count(StudyState state, List<Period> periods, DateOnly? cycle)
    {
        var changesOutcome = state.OnTimeOutcome is { } onTime && periods.Exists(onTime.IsChangedBy);
        if (changesOutcome && state.Summary is not null)
        {
            throw new InvalidDataException("The look changes what the study would have done, which needs the whole log.");
        }

        var counted = cycle is { } ending ? CountCycle(state, ending) : CountPeriods(state, periods);
        var total = counted.Counted.Total;
        var isDated = cycle is not null || LatestDateIn(state, periods) is not null;

        // Without a later date to show that they are late records, counts that move without adding size were corrected.
        var movesWithoutGrowing = state.LargestSampleSize > 0
            && total.SampleSize <= state.LargestSampleSize
            && total != state.Counted.Total;
        return counted with
        {
            OnTimeOutcome = changesOutcome ? state.OnTimeOutcome! with { IsStale = true } : state.OnTimeOutcome,
            CountedPeriods = state.CountedPeriods.Union(periods),
            LargestSampleSize = Math.Max(state.LargestSampleSize, total.SampleSize),
            Revised = counted.Revised || (movesWithoutGrowing && !isDated),
        };
    }

    /// <summary>The totals that a look will have.</summary>
    public static Counts TotalAt(StudyState state, DueLook due)
    {
        var countsEverything = due.Cycle is { } cycle && CycleGate.ExtractionsOf(state, cycle).Count == state.Waiting.Count;
        return countsEverything ? state.Received.Total : Count(state, due.Counting, due.Cycle).Counted.Total;
    }

    /// <summary>The date that a look's data run through: that of the latest extraction counted.</summary>
    public static DateOnly? Through(StudyState state, DueLook due)
    {
        var latest = due.Cycle is { } cycle
            ? CycleGate.ExtractionsOf(state, cycle).Max(waiting => waiting.Date)
            : LatestDateIn(state, due.Counting);
        return new[] { latest, state.LastLook?.Through }.Max();
    }

    /// <summary>Null if the uncounted reports of these periods have no date, or the study's rules pay no heed to it.</summary>
    private static DateOnly? LatestDateIn(StudyState state, List<Period> periods) => state.Rules < Release.Third
        ? null
        : UncountedIn(state, periods).Max(report => report.Entry.ExtractedOn);

    private static StudyState CountPeriods(StudyState state, List<Period> periods)
    {
        if (!periods.TrueForAll(state.Uncounted.ContainsKey))
        {
            throw new InvalidDataException("The look counts a period that has no new reports.");
        }

        return With(state with { Uncounted = state.Uncounted.RemoveRange(periods) }, UncountedIn(state, periods));
    }

    private static StudyState CountCycle(StudyState state, DateOnly cycle)
    {
        if (CycleGate.WaitingCycles(state).FirstOrDefault() != cycle)
        {
            throw new InvalidDataException("The look tests a cycle that is not the next.");
        }

        var extractions = CycleGate.ExtractionsOf(state, cycle);
        var reports = CycleGate.ReportsOf(state, extractions);
        var tested = state with
        {
            Waiting = state.Waiting.RemoveAll(extractions.Contains),
            Uncounted = state.Uncounted.Clear(),
            LastCycle = cycle,
            Revised = state.Revised || reports.Any(one => IsCorrection(one.Report.Entry, one.Known, state.Rules)),
        };
        return With(tested, reports.Select(one => one.Report).Concat(UncountedIn(state, [.. state.Uncounted.Keys])));
    }

    private static bool IsCorrection(Entry entry, Entry? known, int rules) =>
        known is not null && entry.ChangesTheCountsOf(known) && !entry.IsNewDataAfter(known, rules);

    private static IEnumerable<Arrival> UncountedIn(StudyState state, List<Period> periods) =>
        from period in periods
        from source in state.Uncounted.GetValueOrDefault(period, [])
        select new Arrival(source, state.Received[source].Find(period)!);

    private static StudyState With(StudyState state, IEnumerable<Arrival> reports)
    {
        // With nothing held the ledgers are equal, and sharing one halves a study's memory.
        if (state.Uncounted.IsEmpty && state.Waiting.IsEmpty)
        {
            return state with { Counted = state.Received };
        }

        var counted = state.Counted.ToBuilder();
        foreach (var (source, entry) in reports)
        {
            counted.Set(source, entry);
        }

        return state with { Counted = counted.ToLedger() };
    }
}
