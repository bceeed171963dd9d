namespace Sequential.Surveillance;

/// <summary>How a cycle is tested without the sites that it waits for: by an analyst, or by the study's deadline.</summary>
internal static class CycleRules
{
    /// <summary>The cycle that waits, if any does.</summary>
    public static WaitingCycle? WaitingCycle(StudyState state)
    {
        if (CycleGate.WaitingCycles(state) is not [var cycle, ..] cycles)
        {
            return null;
        }

        return new(
            cycle,
            [.. CycleGate.MissingSites(state, cycle).Select(site => site.Spelling)],
            state.Waiting.Min(waiting => waiting.Since),
            cycles.Min(waiting => DeadlineOf(state, waiting)));
    }

    /// <summary>Releases the cycle of a period or a date, and any before it. By default that is the oldest that waits.</summary>
    public static Outcome<Change> Release(StudyState state, Period? period)
    {
        if (period is not { } named)
        {
            return Release(state, new ReleaseCycle(CycleGate.WaitingCycles(state)[0]));
        }

        var waiting = CycleGate.WaitingCycles(state);
        DateOnly? own = named.LastDay(state.Weeks) is { } day ? CycleCalendar.Of(state).CycleOf(day) : null;

        // A period that has not been counted can be named too, whichever cycle's extractions bring it.
        var bringsIt = own is { } end && waiting.Contains(end) ? own : FirstThatBrings(state, waiting, named);
        if ((bringsIt ?? own) is not { } cycle)
        {
            return Refusal.Conflict("period", $"Period {named} is not held. {WaitingInWords(state)}");
        }

        return Release(state, new ReleaseCycle(cycle));
    }

    public static Outcome<Change> Release(StudyState state, ReleaseCycle command)
    {
        var cycle = command.Cycle;
        if (state.ClosedReason is not null)
        {
            return AnalystRules.IsClosed(state);
        }

        if (!CycleGate.WaitingCycles(state).Contains(cycle))
        {
            return Refusal.Conflict(
                "period", $"The cycle that ends on {cycle.InWords()} is not waiting. {WaitingInWords(state)}");
        }

        if (command.OverdueAt is not { } now)
        {
            return LookRules.After(state, new CycleReleased(cycle));
        }

        if (FirstOverdue(state, now) != cycle)
        {
            return Refusal.Conflict("period", $"The deadline does not release the cycle that ends on {cycle.InWords()} then.");
        }

        return LookRules.After(state, new CycleReleased(cycle) { ByDeadline = true });
    }

    /// <summary>Releases every cycle whose deadline has passed.</summary>
    public static Change PassDeadlines(StudyState state, DateTimeOffset now)
    {
        var change = Change.None(state);
        while (FirstOverdue(change.State, now) is { } cycle)
        {
            change = LookRules.TakeDueLooks(change.Then(new CycleReleased(cycle) { ByDeadline = true }), past: null);
        }

        return change;
    }

    private static DateOnly? FirstThatBrings(StudyState state, List<DateOnly> cycles, Period period)
    {
        if (state.CountedPeriods.Contains(period))
        {
            return null;
        }

        var index = cycles.FindIndex(cycle => CycleGate.ExtractionsOf(state, cycle)
            .SelectMany(waiting => waiting.Arrivals)
            .Any(report => report.Entry.Period == period && !report.Entry.IsOpen));
        return index < 0 ? null : cycles[index];
    }

    private static DateOnly? FirstOverdue(StudyState state, DateTimeOffset now) => CycleGate.WaitingCycles(state)
        .Where(cycle => DeadlineOf(state, cycle) <= now)
        .Cast<DateOnly?>()
        .FirstOrDefault();

    /// <summary>The end, in UTC, of the deadline's day. Null if the deadline does not release this cycle.</summary>
    private static DateTimeOffset? DeadlineOf(StudyState state, DateOnly cycle)
    {
        if (state.Registration.Deadline is not { } days || state.ClosedReason is not null)
        {
            return null;
        }

        var deadline = new DateTimeOffset(cycle.AddDays(days + 1), TimeOnly.MinValue, TimeSpan.Zero);

        // Past extractions are loaded long after their deadlines. Releasing those would test whichever site came first.
        var wasWaiting = CycleGate.ExtractionsOf(state, cycle).Exists(waiting => waiting.Since < deadline);
        return wasWaiting ? deadline : null;
    }

    private static string WaitingInWords(StudyState state) => CycleGate.WaitingCycles(state) is [_, ..] cycles
        ? $"Waiting are those that end on: {string.Join(", ", cycles.Take(12).Select(cycle => cycle.InWords()))}."
        : "No cycle is waiting.";
}
