namespace Sequential.Surveillance;

/// <summary>Looks at a period once every listed site has reported it, and again whenever its reports change.</summary>
internal sealed class PeriodGate : LookGate
{
    public static PeriodGate Instance { get; } = new();

    /// <summary>
    /// One look for each period later than the last look's, in order. Late and revised reports count from the first of them,
    /// or make one look of their own. A period that waits for a site is left out, unless it is forced.
    /// </summary>
    public override List<DueLook> Due(StudyState state, StudyEvent cause)
    {
        Period? forcedThrough = cause is LookForced forced ? Period.Parse(forced.Period) : null;
        var due = state.Uncounted.Keys.Where(period => period <= forcedThrough || !state.MissingSites(period).Any()).ToList();
        if (due.Count == 0)
        {
            return [];
        }

        var last = state.LastPeriod;
        var late = due.Count(period => period <= last);
        if (late == due.Count)
        {
            return [new(due, last.GetValueOrDefault())];
        }

        var first = new DueLook(due[..(late + 1)], due[late]);
        return [first, .. due.Skip(late + 1).Select(period => new DueLook([period], period))];
    }
}
