using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// A look that is to be taken in <paramref name="Period"/>, and brings <paramref name="Counting"/> into the totals.
/// </summary>
internal sealed record DueLook(List<Period> Counting, Period Period)
{
    public LookTaken TakenAs(Look look) => new(look, Counting.ConvertAll(counted => counted.ToString()));
}

/// <summary>When a study looks, and what each look decides.</summary>
internal static class LookRules
{
    public static Change TakeDueLooks(Change change, Period? forcedThrough = null)
    {
        var (before, schedule) = (change.State, Due(change.State, forcedThrough));
        change = schedule.Aggregate(change, (soFar, due) => soFar.Then(Take(soFar.State, due)));
        return before.Signal is { } signal && RevisesSignal(before, schedule) ? Reassess(change, signal) : change;
    }

    /// <summary>
    /// One look for each period later than the last look's, in order. Late and revised reports count from the first of them,
    /// or make one look of their own. A period that waits for a site is left out, unless it is forced.
    /// </summary>
    public static List<DueLook> Due(StudyState state, Period? forcedThrough)
    {
        var due = state.Uncounted.Keys.Where(period => period <= forcedThrough || !state.MissingSites(period).Any()).ToList();
        if (due.Count == 0)
        {
            return [];
        }

        Period? last = state.LastLook is { } look ? Period.Parse(look.Period) : null;
        var late = due.Count(period => period <= last);
        return
        [
            new(due[..Math.Min(late + 1, due.Count)], late < due.Count ? due[late] : last.GetValueOrDefault()),
            .. due.Skip(late + 1).Select(period => new DueLook([period], period)),
        ];
    }

    public static bool RevisesSignal(StudyState state, List<DueLook> schedule) =>
        state.Signal is { } signal && schedule is [var first, ..] && first.Counting[0] <= Period.Parse(signal.Period);

    public static LookTaken Take(StudyState state, DueLook due)
    {
        var (design, total) = (state.Design, Evolution.Count(state, due.Counting).Counted.Total);
        var sample = total.ToSample(design.Model);
        var estimate = Estimate.Of(design, sample, total.Observed);
        var started = total.SampleSize > 0 && total.SampleSize >= Exact.ToDecimal(design.Delay);
        var test = state.IsTesting && started ? state.Tests.Look(total, sample) : null;
        var look = new Look
        {
            Number = (state.LastLook?.Number ?? 0) + 1,
            Period = due.Period.ToString(),
            Observed = total.Observed,
            Expected = total.Expected,
            Cases = design.Model == Model.Binomial ? total.Observed : null,
            Controls = design.Model == Model.Binomial ? total.Controls : null,
            Rr = estimate.Rr,
            RrLower = estimate.RrLower,
            RrUpper = estimate.RrUpper,
            Llr = estimate.Llr,
            EventsToSignal = test?.EventsToSignal,
            LowerEventsToSignal = test?.LowerEventsToSignal,
            AlphaSpent = test?.AlphaSpent ?? state.LastLook?.AlphaSpent ?? 0,
            Decision = !state.IsTesting ? Decision.FollowUp
                : test is null ? Decision.Waiting
                : total.Observed >= test.EventsToSignal || total.Observed <= test.LowerEventsToSignal ? Decision.Signal
                : total.SampleSize >= Exact.ToDecimal(design.Limit) ? Decision.LimitReached
                : Decision.Continue,
        };
        return due.TakenAs(look);
    }

    /// <summary>No revision removes a signal, but the study says when revised data would no longer give it.</summary>
    private static Change Reassess(Change change, Look signal)
    {
        var holds = OnTimeReplay.Signal(change.State, through: Period.Parse(signal.Period))?.Direction == signal.Direction;
        return holds == change.State.SignalHolds ? change : change.Then(new SignalReassessed(holds));
    }
}
