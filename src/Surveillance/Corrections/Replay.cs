using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Runs a study again from its registration, without its withdrawn reports and at its present baseline rates.</summary>
/// <remarks>The result is its twin: a study that was sent only what is in force.</remarks>
internal sealed class Replay
{
    private readonly StudyState _study;
    private readonly Inputs _inputs;
    private readonly PastLooks _past;

    private ImmutableList<TwinStep> _steps;
    private StudyState _twin;

    /// <param name="study">With the correction among its inputs and its rates.</param>
    /// <param name="recorded">What the replay found when the correction was made, if it has been.</param>
    private Replay(StudyState study, Replayed? recorded)
    {
        _study = study;
        _inputs = study.Inputs ?? throw new InvalidDataException("A correction needs the whole log.");
        _past = new(_inputs.Looks, recorded);
        _steps = _inputs.Twin;
        _twin = _steps is [.., var last]
            ? last.Change.State
            : Evolution.Evolve(null, study.Registration with { BaselineRates = study.Rates });
    }

    private ImmutableList<CountedLook> Looks => _twin.Inputs?.Looks ?? [];

    /// <summary>Decides a correction, and gives it with what its replay found.</summary>
    public static Outcome<Change> Decide(StudyState state, HistoryCorrected correction)
    {
        var replay = new Replay(Enter(state, correction), recorded: null);
        if (replay.Run() is { } refusal)
        {
            return refusal;
        }

        correction = correction with { Replayed = replay.Findings(state.Signal) };
        return new Change(replay.Conclude(state, correction), [correction]);
    }

    /// <summary>Applies a recorded correction. Its looks are taken from the record.</summary>
    public static StudyState Apply(StudyState state, HistoryCorrected correction)
    {
        var recorded = correction.Replayed;
        var replay = new Replay(Enter(state, correction), recorded);
        var fits = replay.Run() is null
            && replay._past.KeptOf(replay.Looks) == recorded.Kept
            && replay.Looks.Count == recorded.Kept + recorded.Looks.Count;
        return fits ? replay.Conclude(state, correction) : throw PastLooks.AreOthers();
    }

    /// <summary>Notes a recorded withdrawal that another follows at once, and leaves the replay to that one.</summary>
    /// <returns>A state that is fit only for <see cref="Apply"/>: its totals are those from before the withdrawal.</returns>
    public static StudyState Postpone(StudyState state, ReportsWithdrawn withdrawal)
    {
        var replay = new Replay(Enter(state, withdrawal), withdrawal.Replayed) { _twin = state };
        var kept = replay._inputs.Looks.Take(withdrawal.Replayed.Kept);
        var added = withdrawal.Replayed.Looks.Select(look => new CountedLook(look, Total: default));
        return replay.Conclude(state, withdrawal) with { Inputs = replay._inputs with { Looks = [.. kept, .. added] } };
    }

    /// <summary>The twin's log after its registration.</summary>
    public static ImmutableList<TwinStep> TwinOf(StudyState state)
    {
        var replay = new Replay(state, Replayed.NotYet with { Kept = state.LastLook?.Number ?? 0 });
        return replay.Run() is null ? replay._steps : throw PastLooks.AreOthers();
    }

    private static StudyState Enter(StudyState state, HistoryCorrected correction)
    {
        state = correction is RatesAmended amended ? state.WithRates(amended.BaselineRates) : state;
        if (correction is RatesAmended { Rescaled: { } rescaled } && state.Inputs is { } inputs)
        {
            // Under another limit every threshold may differ, so no look is kept.
            state = state with { Registration = rescaled.In(state.Registration), Inputs = inputs with { Looks = [] } };
        }

        state = correction is SitesLeftOut leftOut ? SiteRules.Without(state, leftOut) : state;
        state = state with { Version = state.Version + 1 };
        return state with { Inputs = state.Inputs?.After(correction, state) };
    }

    /// <returns>Why the twin cannot take one of the study's submissions, or null.</returns>
    private Refusal? Run()
    {
        var inForce = _inputs.InForce();
        var leftOut = _study.LeftOut.Select(site => new Input(Version: 1, new SiteNeverCounted(site.Key, site.Value)));
        var replayedThrough = _steps.LastOrDefault()?.Cause ?? 0;
        foreach (var input in leftOut.Concat(_inputs.All).SkipWhile(input => input.Version <= replayedThrough))
        {
            if (CommandFor(input, inForce) is not { } command)
            {
                continue;
            }

            var decided = Decider.Decide(_twin, command, _past);
            if (decided.IsRefused)
            {
                var cause = decided.Refusal.Problems[0].Message;
                return Refusal.Invalid("", $"The submission of version {input.Version} could then not be taken: {cause}");
            }

            _twin = decided.Value.Change.State;
            _steps = _steps.Add(new(input.Version, decided.Value.Change));
        }

        return null;
    }

    private StudyCommand? CommandFor(Input input, Func<Batch, IEnumerable<Arrival>> inForce) => input switch
    {
        Batch batch => new RestoreReports(batch.Received, AtPresentRates(inForce(batch), batch.Received.Weeks)),
        { Fact: SitesLeftOut leftOut } => StopWaitingFor(leftOut),
        { Fact: SupplementReceived received } => new RepeatAction(_inputs.InForce(received)),
        { Fact: HistoryCorrected } => null,
        { Fact: LookForced forced } when !_twin.Uncounted.ContainsKey(Period.Parse(forced.Period)) => null,
        _ => new RepeatAction(input.Fact),
    };

    private IEnumerable<Arrival> AtPresentRates(IEnumerable<Arrival> reports, WeekCalendar? weeks)
    {
        var received = _twin.Received;
        var restatement = new Restatement(_twin, weeks);
        return reports.Select(report => restatement.WorkedOutAgain(report, received[report.Source]));
    }

    /// <summary>Until a site was left out the study did wait for it, so its earlier looks keep their times.</summary>
    private RepeatAction? StopWaitingFor(SitesLeftOut leftOut)
    {
        var listed = leftOut.Sites.Where(site => _twin.ListedSites.Contains(Name.Parse(site))).ToList();
        var mayLook = listed.Count > 0 && _twin.ClosedReason is null;
        return mayLook ? new(new SitesAmended(Added: [], Dropped: listed, leftOut.Reason, leftOut.From)) : null;
    }

    private Replayed Findings(Look? signalBefore)
    {
        // A signal in the same period and direction is the same finding, although its numbers may have moved.
        var signal = _twin.Signal;
        var differs = (signalBefore?.Period, signalBefore?.Direction) != (signal?.Period, signal?.Direction);
        var kept = _past.KeptOf(Looks);
        return new(
            kept,
            [.. Looks.Skip(kept).Select(taken => taken.Look)],
            Retracts: signalBefore is not null && differs,
            Raises: signal is not null && differs,
            SignalHolds: signal is null ? null : !WasRevised(signal) || LookRules.Holds(_twin, signal));
    }

    private bool WasRevised(Look signal) => _steps
        .SelectMany(step => step.Change.Events)
        .OfType<LookTaken>()
        .Any(later => later.Look.Number > signal.Number && LookRules.Revises(signal, later.Counted.Select(Period.Parse)));

    /// <summary>The twin, with all that the real study keeps: a withdrawn submission's id must still count as received.</summary>
    private StudyState Conclude(StudyState before, HistoryCorrected correction) => _twin with
    {
        Registration = _study.Registration,
        Version = _study.Version,
        Submissions = before.Submissions,
        Recent = before.Recent,
        LabelledAfterData = before.LabelledAfterData,
        SignalHolds = correction.Replayed.SignalHolds,
        Review = correction.Replayed.Retracts ? null : before.Review,
        Corrections = before.Corrections.Add(CorrectionWording.Of(correction, _study.Version)),
        Withdrawn = correction is ReportsWithdrawn withdrawal
            ? before.Withdrawn.Add(Returns.Sample(before.Inputs?.EachNamedBy(withdrawal).Select(named => named.Arrival) ?? []))
            : before.Withdrawn,
        Inputs = _inputs with { Looks = Looks, Twin = _steps },
    };
}
