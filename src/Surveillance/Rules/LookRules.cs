using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What each look decides. The study's <see cref="LookGate"/> says when one is due.</summary>
internal static class LookRules
{
    /// <summary>An event, and the looks that it makes due.</summary>
    public static Change After(StudyState state, StudyEvent fact, PastLooks? past = null) =>
        TakeDueLooks(Change.Of(state, fact), past);

    /// <summary>Takes the looks that the last event of <paramref name="change"/> makes due.</summary>
    public static Change TakeDueLooks(Change change, PastLooks? past)
    {
        var cause = change.Events[^1];
        while (change.State.Gate.Due(change.State, cause) is [var first, ..] schedule)
        {
            var signal = change.State.Signal;
            foreach (var due in schedule)
            {
                change = change.Then(Take(change.State, due with { CatchesUp = due == schedule[^1] }, past));
            }

            // A correction reassesses its signal once, when its replay has ended.
            if (signal is not null && past is null && Revises(signal, first.Counting))
            {
                change = Reassess(change, signal);
            }
        }

        return change;
    }

    /// <summary>Whether a look that counts these periods, given in order, changes data on which a signal rests.</summary>
    public static bool Revises(Look signal, IEnumerable<Period> counted) =>
        counted.Take(1).Any(earliest => earliest <= Period.Parse(signal.Period));

    /// <summary>Whether today's data, had they come on time, would have given this signal by its period.</summary>
    public static bool Holds(StudyState state, Look signal) =>
        OnTimeReplay.Signal(state, through: Period.Parse(signal.Period))?.Direction == signal.Direction;

    private static LookTaken Take(StudyState state, DueLook due, PastLooks? past)
    {
        var total = Tallies.TotalAt(state, due);
        return due.TakenAs(past?.Next(state, due, total) ?? Test(state, due, total));
    }

    private static Look Test(StudyState state, DueLook due, Counts total)
    {
        var design = state.Design;
        var sample = total.ToSample(design.Model);
        var estimate = Estimate.Of(design, sample, total.Observed);
        var started = total.SampleSize > 0 && total.SampleSize >= Exact.ToDecimal(design.Delay);
        var through = Tallies.Through(state, due);
        var isLastDay = due.CatchesUp && through >= state.Registration.LastDay;
        var test = !state.IsTesting ? null
            : isLastDay ? state.Tests.FinalLook(sample)
            : started ? state.Tests.Look(total, sample)
            : null;
        return new()
        {
            Number = (state.LastLook?.Number ?? 0) + 1,
            Period = due.Period.ToString(),
            Cycle = due.Cycle,
            Through = through,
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
                : isLastDay || total.SampleSize >= Exact.ToDecimal(design.Limit) ? Decision.LimitReached
                : Decision.Continue,
        };
    }

    /// <summary>No revision removes a signal, but the study says when revised data would no longer give it.</summary>
    private static Change Reassess(Change change, Look signal)
    {
        var holds = Holds(change.State, signal);
        return holds == change.State.SignalHolds ? change : change.Then(new SignalReassessed(holds));
    }
}
