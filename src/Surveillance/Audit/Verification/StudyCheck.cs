using System.Collections.Immutable;
using System.Text.Json;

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
        StudyEvent? fact = null;
        if ((LinkFault(recorded, line) ?? RuleFault(fact = recorded.Read(), recorded, line)) is { } fault)
        {
            return fault;
        }

        var log = StudyLog.After(_state!, Signals, fact!, recorded);
        (_state, Signals, _last) = (log.State, log.Signals, recorded);
        return null;
    }

    /// <summary>Says what is wrong with ending the study here, or null.</summary>
    public string? End(StudyHead head) =>
        head.Version >= NextVersion ? $"This event is missing: the study's head is at event {head.Version}."
        : head != new StudyHead(study, NextVersion - 1, _last?.Hash ?? "") || _last is null
            ? $"The study's head is not its last event, {NextVersion - 1}: events were added or replaced, or the head was."
        : _due.TryPeek(out var due) ? $"The log ends where the rules call for {Describe(due)}."
        : null;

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

    private static string Refused(Refusal refusal) => $"The rules refuse this: {refusal.Problems[0]}";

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
                : Begin(fact, Decide(fact));
        }

        if (Compare(fact, due) is { } fault)
        {
            return fault;
        }

        return (recorded.At, recorded.By, recorded.Submission) == (_last!.At, _last.By, _last.Submission)
            ? null
            : "Its time, caller or submission is not that of the event which caused it.";
    }

    private Outcome<Change> Decide(StudyEvent fact) => (_state, fact) switch
    {
        (null, StudyRegistered registered) => Register(registered),
        (null, _) or (_, StudyRegistered) => Refusal.Invalid("", "A study's first event, and no other, registers it."),
        (_, StudyDescribed described) => Describe(_state, described),
        (_, LookForced forced) => AnalystRules.ForceLook(_state, forced.Period),
        (_, SignalReviewed reviewed) => AnalystRules.Review(_state, new() { Status = reviewed.Status, Note = reviewed.Note }),
        (_, StudyClosed closed) => AnalystRules.Close(_state, closed.Reason),
        (_, ReportsWithdrawn one) => CorrectionRules.Withdraw(
            _state,
            new() { Version = one.Version, Period = one.Period, Site = one.Site, Stratum = one.Stratum, Reason = one.Reason }),
        (_, RatesAmended one) => CorrectionRules.Amend(_state, new() { BaselineRates = one.BaselineRates, Reason = one.Reason }),
        (_, SitesAmended one) => CorrectionRules.Amend(
            _state, new() { AddSites = one.Added, DropSites = one.Dropped, From = one.From, Reason = one.Reason }),
        _ => Refusal.Invalid("", $"Nothing calls for {Describe(fact)} here."),
    };

    private Outcome<Change> Register(StudyRegistered registered)
    {
        var design = RegistrationRules.Check(study, registered.AsSent());
        var solution = design.IsRefused ? design.Refusal : solutions.Of(design.Value);
        return solution.IsRefused ? solution.Refusal : RegistrationRules.Decide(null, study, registered.AsSent(), solution.Value);
    }

    private Outcome<Change> Describe(StudyState state, StudyDescribed described)
    {
        var edit = new Registration
        {
            Title = described.Title ?? "",
            Product = described.Product ?? "",
            Outcome = described.Outcome ?? "",
            Family = described.Family ?? "",
            NegativeControl = described.NegativeControl ?? false,
            Design = state.Registration.Design,
        };
        return RegistrationRules.Decide(state, study, edit, solutions.Of(state.Design).Value!);
    }

    private string? Begin(StudyEvent fact, Outcome<Change> decided)
    {
        if (decided.IsRefused || decided.Value.Events.IsEmpty)
        {
            return decided.IsRefused ? Refused(decided.Refusal) : "It changes nothing, so the rules would not record it.";
        }

        Expect(decided.Value.State, decided.Value.Events.Skip(1));
        return Compare(fact, (fact, decided.Value.Events[0]) is (StudyRegistered then, StudyRegistered now)
            ? now with { SolverVersion = then.SolverVersion }
            : decided.Value.Events[0]);
    }

    private string? Receive(StudyState state, ReportsReceived received, RecordedEvent recorded, ParsedLine line)
    {
        var (known, anyNews) = (Reports, false);

        // The old state is let go, or a large submission would keep two ledgers alive.
        _state = null;
        foreach (var part in line.Reports(received).Where(part => part.Count > 0))
        {
            var decided = SubmissionRules.DecidePart(state, part.SelectMany(AsSent), received);
            if (decided.IsRefused)
            {
                var problem = decided.Refusal.Problems[0];
                return Refused(Refusal.Invalid([problem with { Report = (int)(Reports - known) + problem.Report }]));
            }

            var expected = decided.Value.Reports.ConvertAll(again => again.Report);
            if (part.Count != expected.Count || !part.Zip(expected).All(AreAlike))
            {
                return ReportFault(part, expected, Reports - known);
            }

            (state, Reports) = (decided.Value.State, Reports + part.Count);
            anyNews |= part.Any(report => report.Effect != ReportEffect.Stale);
        }

        if (SubmissionFault(state, received, recorded, anyNews) is { } fault)
        {
            return fault;
        }

        var looks = LookRules.TakeDueLooks(Change.None(Evolution.Conclude(state, received)));
        Expect(looks.State, looks.Events);
        return null;

        static IEnumerable<Report> AsSent(ReceivedReport? report) =>
            report?.AsSent() ?? throw new JsonException("One of its reports is null.");
    }

    private static bool AreAlike((ReceivedReport First, ReceivedReport Second) pair) =>
        pair.First == pair.Second || (pair.First.Groups is not null && Difference.Between(pair.First, pair.Second) is null);

    private static string ReportFault(IReadOnlyList<ReceivedReport> recorded, IReadOnlyList<ReceivedReport> expected, long before)
    {
        var index = recorded.Zip(expected).TakeWhile(AreAlike).Count();
        var report = recorded[index];
        var again = expected.FirstOrDefault(other =>
            (other.Period, other.Site, other.Stratum) == (report.Period, report.Site, report.Stratum));
        return again is not null && Difference.Between(report, again) is { } difference
            ? $"Worked out again, it differs: reports[{before + index}].{difference}."
            : $"The rules would not record reports[{before + index}] here: it says nothing new, is misspelt or is out of order.";
    }

    private static string? SubmissionFault(StudyState state, ReportsReceived received, RecordedEvent recorded, bool anyNews) =>
        state.ClosedReason is not null ? Refused(AnalystRules.IsClosed(state))
        : received.Repeats?.Sum(run => run.Expand(state.Received, received.Cumulative).Count()) is { } named
            && named != received.Repeated
            ? $"It counts {received.Repeated} repeated reports, but names {named}."
        : received.Id is null && recorded.Submission.StartsWith(SubmissionRules.ImportPrefix, StringComparison.Ordinal) ? null
        : received.Id is null ? (anyNews ? null : "It has no id and changes nothing, so the rules would not record it.")
        : received.Id != recorded.Submission ? "The event and its data name different submissions."
        : state.Submissions.ContainsKey(received.Id) ? $"Submission {Text.Quote(received.Id)} was applied twice."
        : null;

    private void Expect(StudyState state, IEnumerable<StudyEvent> events)
    {
        _state = state;
        foreach (var fact in events)
        {
            _due.Enqueue(fact);
        }
    }
}
