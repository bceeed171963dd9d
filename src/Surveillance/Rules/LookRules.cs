using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>When a study looks, and what each look decides.</summary>
internal static class LookRules
{
    /// <summary>
    /// One look for each period later than the last look's, in order. Late and revised reports count from the first of them,
    /// or make one look of their own. A period that waits for a site is left out, unless it is forced.
    /// </summary>
    public static Change TakeDueLooks(Change change, Period? forcedThrough = null)
    {
        var before = change.State;
        var due = before.Uncounted.Keys.Where(period => period <= forcedThrough || !before.MissingSites(period).Any()).ToList();
        if (due.Count == 0)
        {
            return change;
        }

        Period? last = before.LastLook is { } look ? Period.Parse(look.Period) : null;
        var late = due.Count(period => period <= last);
        change = change.Then(
            Take(before, due[..Math.Min(late + 1, due.Count)], late < due.Count ? due[late] : last.GetValueOrDefault()));
        change = due.Skip(late + 1).Aggregate(change, (soFar, period) => soFar.Then(Take(soFar.State, [period], period)));
        return before.Signal is { } signal && due[0] <= Period.Parse(signal.Period) ? Reassess(change, signal) : change;
    }

    /// <summary>The look that brings <paramref name="counting"/> into the totals.</summary>
    public static LookTaken Take(StudyState state, List<Period> counting, Period period)
    {
        var (design, total) = (state.Design, Evolution.Count(state, counting).Counted.Total);
        var estimate = Estimate.Of(design, total.ToSample(design.Model), total.Observed);
        var started = total.SampleSize > 0 && total.SampleSize >= Exact.ToDecimal(design.Delay);
        var test = state.IsTesting && started ? state.Tests.Look(total, design.Model) : null;
        var look = new Look
        {
            Number = (state.LastLook?.Number ?? 0) + 1,
            Period = period.ToString(),
            Observed = total.Observed,
            Expected = total.Expected,
            Cases = design.Model == Model.Binomial ? total.Observed : null,
            Controls = design.Model == Model.Binomial ? total.Controls : null,
            Rr = estimate.Rr,
            RrLower = estimate.RrLower,
            RrUpper = estimate.RrUpper,
            Llr = estimate.Llr,
            EventsToSignal = test?.EventsToSignal,
            AlphaSpent = test?.AlphaSpent ?? state.LastLook?.AlphaSpent ?? 0,
            Decision = !state.IsTesting ? Decision.FollowUp
                : test is null ? Decision.Waiting
                : total.Observed >= test.EventsToSignal ? Decision.Signal
                : total.SampleSize >= Exact.ToDecimal(design.Limit) ? Decision.LimitReached
                : Decision.Continue,
        };
        return new(look, [.. counting.Select(counted => counted.ToString())]);
    }

    /// <summary>A signal is permanent, but the study says when revised data would no longer give it.</summary>
    private static Change Reassess(Change change, Look signal)
    {
        var holds = Hindsight.Signal(change.State, through: Period.Parse(signal.Period)) is not null;
        return holds == change.State.SignalHolds ? change : change.Then(new SignalReassessed(holds));
    }
}
