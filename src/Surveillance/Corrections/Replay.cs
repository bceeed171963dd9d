namespace Sequential.Surveillance;

/// <summary>Runs a study again from its registration, without its withdrawn reports and at its present baseline rates.</summary>
/// <remarks>
/// While the totals are those of the looks in force, the looks are kept as they are. So a new solver changes none of them.
/// </remarks>
internal sealed class Replay
{
    private readonly StudyState _study;
    private readonly Inputs _inputs;
    private readonly Func<StudyState, DueLook, Look> _take;
    private readonly List<(Look Look, Counts Total)> _looks = [];
    private StudyState _twin;
    private int _kept;
    private bool _signalWasRevised;
    private Refusal? _refusal;

    /// <param name="study">With the correction among its inputs and its rates.</param>
    /// <param name="take">Gives each look that is not kept.</param>
    private Replay(StudyState study, Func<StudyState, DueLook, Look> take)
    {
        (_study, _take) = (study, take);
        _inputs = study.Inputs ?? throw new InvalidDataException("A correction needs the whole log.");
        _twin = Evolution.Evolve(null, study.Registration with { BaselineRates = study.Rates }).WithoutInputs();
        var inForce = _inputs.InForce();
        foreach (var input in _inputs.All.TakeWhile(_ => _refusal is null))
        {
            switch (input)
            {
                case Batch batch:
                    Receive(batch, inForce(batch));
                    break;
                case { Fact: LookForced forced } when _twin.Uncounted.ContainsKey(Period.Parse(forced.Period)):
                    Add(input, forced);
                    Look(input, Period.Parse(forced.Period));
                    break;
                case { Fact: not (LookForced or HistoryCorrected) }:
                    Add(input, input.Fact);
                    Look(input, null);
                    break;
            }
        }
    }

    /// <summary>The twin's log after its registration, each event with the version of the real one that caused it.</summary>
    private List<(long Cause, StudyEvent Fact)> Events { get; } = [];

    /// <summary>Decides a correction, and gives it with what its replay found.</summary>
    public static Outcome<Change> Decide(StudyState state, HistoryCorrected correction)
    {
        var replay = new Replay(Enter(state, correction), (twin, due) => LookRules.Take(twin, due).Look);
        if (replay._refusal is { } refusal)
        {
            return refusal;
        }

        // A signal in the same period and direction is the same finding, although its numbers may have moved.
        var (before, after) = (state.Signal, replay._twin.Signal);
        var differs = (before?.Period, before?.Direction) != (after?.Period, after?.Direction);
        correction = correction with
        {
            Replayed = new(
                replay._kept,
                [.. replay._looks.Skip(replay._kept).Select(taken => taken.Look)],
                Retracts: before is not null && differs,
                Raises: after is not null && differs,
                after is null
                    ? null
                    : !replay._signalWasRevised
                        || OnTimeReplay.Signal(replay._twin, Period.Parse(after.Period))?.Direction == after.Direction),
        };
        return new Change(replay.Conclude(state, correction), [correction]);
    }

    /// <summary>Applies a recorded correction. Its looks are taken from the record.</summary>
    public static StudyState Apply(StudyState state, HistoryCorrected correction)
    {
        var recorded = new Queue<Look>(correction.Replayed.Looks);
        var replay = new Replay(Enter(state, correction), (_, _) => recorded.TryDequeue(out var look) ? look : throw OtherLooks());
        return replay._refusal is null && recorded.Count == 0 && replay._kept == correction.Replayed.Kept
            ? replay.Conclude(state, correction)
            : throw OtherLooks();
    }

    /// <summary>The log of a twin that was sent only what is in force, after its registration.</summary>
    public static List<(long Cause, StudyEvent Fact)> TwinOf(StudyState state) =>
        new Replay(state, (_, _) => throw OtherLooks()).Events;

    private static InvalidDataException OtherLooks() => new("The recorded looks are not those that the remaining reports call for.");

    private static StudyState Enter(StudyState state, HistoryCorrected correction)
    {
        state = correction is RatesAmended amended ? state.WithRates(amended.BaselineRates) : state;
        state = state with { Version = state.Version + 1 };
        return state with { Inputs = state.Inputs?.After(correction, state) };
    }

    /// <summary>The twin, with all that the real study keeps: a withdrawn submission's id must still count as received.</summary>
    private StudyState Conclude(StudyState before, HistoryCorrected correction) => _twin with
    {
        Registration = before.Registration,
        Version = _study.Version,
        Submissions = before.Submissions,
        LabelledAfterData = before.LabelledAfterData,
        SignalHolds = correction.Replayed.SignalHolds,
        Review = correction.Replayed.Retracts ? null : before.Review,
        Corrections = before.Corrections.Add(CorrectionWording.Of(correction, _study.Version)),
        Withdrawn = correction is ReportsWithdrawn withdrawal
            ? before.Withdrawn.Add(Returns.Sample(before.Inputs?.NamedBy(withdrawal).Select(named => named.Arrival) ?? []))
            : before.Withdrawn,
        Inputs = _inputs with { Looks = [.. _looks] },
    };

    private void Receive(Batch batch, IEnumerable<Arrival> arrivals)
    {
        List<CheckedReport> reports =
        [
            .. from arrival in arrivals
               let entry = AtPresentRate(arrival, batch.Received.Weeks)
               select new CheckedReport(0, arrival.Source, entry, entry.ToReport(arrival.Source, _twin.Design.Ratio)),
        ];
        var news = SubmissionRules.News(_twin, reports);
        if (news.IsRefused)
        {
            _refusal = Refusal.Invalid(
                "", $"The submission of version {batch.Version} could then not be taken: {news.Refusal.Problems[0].Message}");
        }
        else if (news.Value.Reports.Count > 0)
        {
            var received = batch.Received with
            {
                Reports = news.Value.Reports.ConvertAll(report => report.Report),
                Repeated = news.Value.Repeats.Count,
                Repeats = null,
            };
            _twin = Evolution.Conclude(news.Value.State, received);
            Events.Add((batch.Version, received));
            Look(batch, null);
        }
    }

    private Entry AtPresentRate(Arrival arrival, WeekCalendar? weeks)
    {
        var (source, entry) = arrival;
        if (entry.Exposure is not { Measure: not Measure.Expected } exposure)
        {
            return entry;
        }

        var rate = _twin.BaselineRates[source with { Site = null }];
        var expected = _twin.Basis.ExpectedOf(exposure, entry.Period, weeks, entry.ExtractedAt, rate);
        return entry with { Counts = entry.Counts with { Baseline = expected } };
    }

    private void Look(Input cause, Period? forcedThrough)
    {
        var schedule = LookRules.Due(_twin, forcedThrough);
        _signalWasRevised |= LookRules.RevisesSignal(_twin, schedule);
        foreach (var due in schedule)
        {
            var total = Evolution.Count(_twin, due.Counting).Counted.Total;
            var stands = _kept == _looks.Count && _kept < _inputs.Looks.Count
                && (_inputs.Looks[_kept].Total, _inputs.Looks[_kept].Look.Period) == (total, due.Period.ToString());
            _looks.Add(stands ? _inputs.Looks[_kept++] : (_take(_twin, due), total));
            Add(cause, due.TakenAs(_looks[^1].Look));
        }
    }

    private void Add(Input cause, StudyEvent fact)
    {
        _twin = _twin.Evolve(fact);
        Events.Add((cause.Version, fact));
    }
}
