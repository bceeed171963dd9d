using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Checks one study's events in order: each must link to the one before, and be what the rules give.</summary>
/// <remarks>
/// The first event of a commit says what its caller asked for. That is put to the rules again, and the commit must be exactly
/// their answer. So the state here comes from the rules alone, never from a recorded decision.
/// </remarks>
internal sealed class StudyCheck(string study, Solutions solutions)
{
    private readonly Queue<StudyEvent> _due = [];
    private StudyState? _state;
    private RecordedEvent? _last;

    public string Study => study;

    public long NextVersion => (_last?.Version ?? 0) + 1;

    public long Reports { get; private set; }

    public long Looks => _state?.LastLook?.Number ?? 0;

    public ImmutableList<Signal> Signals { get; private set; } = [];

    /// <summary>The read model's rows for the events so far, of which there must be one.</summary>
    public ListedRows Rows => ListedRows.Of(new(_state!, Head.Of(_last!)) { Signals = Signals });

    /// <summary>Says what is wrong with the next event, or null. After a fault this check is of no more use.</summary>
    public string? Check(RecordedEvent recorded, ParsedLine line)
    {
        if (LinkFault(recorded, line) is { } broken)
        {
            return broken;
        }

        var fact = recorded.Read();
        if (RuleFault(fact, recorded, line) is { } fault)
        {
            return fault;
        }

        var log = StudyLog.After(_state!, Signals, fact, recorded);
        _state = log.State;
        Signals = log.Signals;
        _last = recorded;
        return null;
    }

    /// <summary>Says what is wrong with ending the study here, or null.</summary>
    public string? End(StudyHead head)
    {
        if (head.Version >= NextVersion)
        {
            return $"This event is missing: the study's head is at event {head.Version}.";
        }

        if (_last is null || head != new StudyHead(study, _last.Version, _last.Hash))
        {
            return $"The study's head is not its last event, {NextVersion - 1}: events were added or replaced, or the head was.";
        }

        return _due.TryPeek(out var due) ? $"The log ends where the rules call for {Describe(due)}." : null;
    }

    private static string Describe(StudyEvent fact) =>
        fact is LookTaken { Look: var look }
            ? $"look {look.Number} (period {look.Period})"
            : $"a {EventTypes.NameOf(fact)} event";

    private static string? Compare(StudyEvent recorded, StudyEvent expected) => (recorded, expected) switch
    {
        (LookTaken one, LookTaken other) when one.Look == other.Look && one.Counted.SequenceEqual(other.Counted) => null,
        _ when recorded.GetType() != expected.GetType() => $"The rules call for {Describe(expected)} here.",
        _ => Difference.Between(recorded, expected) is { } difference ? $"Worked out again, it differs: {difference}." : null,
    };

    private static string Refused(Refusal refusal) => refusal.Kind == RefusalKind.Unreadable
        ? refusal.Problems[0].Message
        : $"The rules refuse this: {refusal.Problems[0]}";

    private string? LinkFault(RecordedEvent recorded, ParsedLine line) =>
        line.Hash() != recorded.Hash ? "The event was altered: its content does not give its hash."
        : recorded.Study != study ? $"An event of study {Text.Quote(recorded.Study)} stands in its place."
        : recorded.Version > NextVersion ? $"This event is missing or out of order: event {recorded.Version} stands in its place."
        : recorded.Version < NextVersion ? $"An event {recorded.Version} was inserted or moved here."
        : recorded.PreviousHash != _last?.Hash ? "It does not link to the event before it: one of the two was replaced."
        : recorded.At < _last?.At ? "Its time is earlier than that of the event before it."
        : null;

    private string? RuleFault(StudyEvent fact, RecordedEvent recorded, ParsedLine line)
    {
        if (!_due.TryDequeue(out var due))
        {
            return fact is ReportsReceived received && _state is not null
                ? Receive(_state, received, recorded, line)
                : Begin(fact, recorded.At);
        }

        if (Compare(fact, due) is { } fault)
        {
            return fault;
        }

        return (recorded.At, recorded.By, recorded.Submission) == (_last!.At, _last.By, _last.Submission)
            ? null
            : "Its time, caller or submission is not that of the event which caused it.";
    }

    /// <summary>Decides the command behind the first event of a commit.</summary>
    private string? Begin(StudyEvent fact, DateTimeOffset at)
    {
        if (_state is null != fact is StudyRegistered)
        {
            return Refused(Refusal.Invalid("", "A study's first event, and no other, registers it."));
        }

        var command = CommandBehind(fact, at);
        var decided = command.IsRefused ? command.Refusal : Decider.Decide(_state, command.Value);
        if (decided.IsRefused)
        {
            return Refused(decided.Refusal);
        }

        if (decided.Value.Change is not { Events: [var expected, ..] } change)
        {
            return "It changes nothing, so the rules would not record it.";
        }

        if (fact is StudyRegistered then && expected is StudyRegistered now)
        {
            expected = now with { SolverVersion = then.SolverVersion };
        }

        Expect(change);
        return Compare(fact, expected);
    }

    private Outcome<StudyCommand> CommandBehind(StudyEvent fact, DateTimeOffset at) => fact switch
    {
        StudyRegistered registered => Register(registered.AsSent(), registered.Rules ?? Release.Second),
        StudyDescribed described => Register(described.AsSent() with { Design = _state?.Registration.Design }, Release.Second),
        LookForced forced => new ForceLook(forced.Period),
        CycleReleased released => new ReleaseCycle(released.Cycle) { OverdueAt = released.ByDeadline is null ? null : at },
        ExtractionsAccepted accepted => new AcceptExtractions(new(accepted.Sites, accepted.Reason)),
        SignalReviewed reviewed => new ReviewSignal(new() { Status = reviewed.Status, Note = reviewed.Note }),
        SupplementReceived received => new RecordSupplement(received),
        StudyClosed closed => new CloseStudy(closed.Reason),
        ReportsWithdrawn withdrawn => new WithdrawReports(withdrawn.AsSent()),
        RatesAmended amended => new AmendStudy(new() { BaselineRates = amended.BaselineRates, Reason = amended.Reason })
        {
            RescaledLimit = amended.Rescaled?.Limit,
        },
        LimitAmended amended => new AmendStudy(new() { Limit = amended.Limit, Reason = amended.Reason }),
        SitesLeftOut leftOut => new AmendStudy(leftOut.AsSent()),
        SitesAmended amended => new AmendStudy(amended.AsSent()),
        _ => Refusal.Invalid("", $"Nothing calls for {Describe(fact)} here."),
    };

    private Outcome<StudyCommand> Register(Registration registration, int rules)
    {
        var design = RegistrationRules.Check(study, registration);
        if (design.IsRefused)
        {
            return design.Refusal;
        }

        return solutions.Of(design.Value)
            .Select<StudyCommand>(solution => new RegisterStudy(study, registration, solution) { ClusterLevel = rules });
    }

    private string? Receive(StudyState state, ReportsReceived received, RecordedEvent recorded, ParsedLine line)
    {
        var isImport = recorded.Submission.StartsWith(SubmissionRules.ImportPrefix, StringComparison.Ordinal);
        var command = new ResubmitReports(received, line.Reports(received))
        {
            MustMatch = true,
            MustRecord = received.Id is not null || isImport || received.OnlyRepeats == true,
        };
        var decided = Decider.Decide(state, command);
        if (decided.IsRefused)
        {
            return Refused(decided.Refusal);
        }

        var (change, receipt) = decided.Value;
        Reports += receipt.Added + receipt.Revised + receipt.Unchanged - received.Repeated;
        Expect(change);
        return SubmissionFault(state, change, received, recorded);
    }

    private static string? SubmissionFault(StudyState before, Change change, ReportsReceived received, RecordedEvent recorded)
    {
        if (before.ClosedReason is not null)
        {
            return Refused(AnalystRules.IsClosed(before));
        }

        if (received.ReceivedAt > recorded.At)
        {
            return "It says that it was received after it was stored.";
        }

        if (received is { ReceivedAt: { } came, Continues: null } && !CycleRules.PassDeadlines(before, came).Events.IsEmpty)
        {
            return "A deadline had passed when it came, so the rules call for a cycle-released event here.";
        }

        var runs = received.Repeats ?? (before.Rules >= Release.Third ? [] : null);
        var named = runs?.Sum(run => run.Expand(change.State.Received, received.Cumulative).Count());
        if (named is not null && named != received.Repeated)
        {
            return $"It counts {received.Repeated} repeated reports, but names {named}.";
        }

        if (received.Id is null)
        {
            return change.Events.IsEmpty ? "It has no id and changes nothing, so the rules would not record it." : null;
        }

        if (received.Id != recorded.Submission)
        {
            return "The event and its data name different submissions.";
        }

        return before.Submissions.ContainsKey(received.Id) ? $"Submission {Text.Quote(received.Id)} was applied twice." : null;
    }

    /// <summary>The rest of the commit must be the events that follow the first.</summary>
    private void Expect(Change change)
    {
        _state = change.State;
        foreach (var fact in change.Events.Skip(1))
        {
            _due.Enqueue(fact);
        }
    }
}
