using System.Collections.Concurrent;
using System.Collections.Immutable;
using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>Studies held in memory and run by the same rules as on a server. Calls for one study must not overlap.</summary>
public sealed class OfflineNetwork(CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<Design, Lazy<Outcome<Solution>>> _solutions = [];
    private readonly ConcurrentDictionary<Name, (StudyState State, ImmutableList<Look> Looks)> _studies = [];
    private readonly List<RecordedEvent> _log = [];

    /// <summary>The one study whose events are kept, for its <see cref="History"/>. The others keep only their states.</summary>
    public Name? Logged { get; init; }

    /// <summary>Null if the logged study was never registered.</summary>
    public StudyHistory? History() => _log is [] ? null : StudyHistory.Of(_log, cancellation);

    /// <summary>The study as a server would list it.</summary>
    public Study Recorded(string study) => _studies[Name.Parse(study)].State.ToStudy();

    /// <summary>The study with its looks, and the figures that take no recursion.</summary>
    /// <param name="recorded">From <see cref="Recorded"/>.</param>
    /// <param name="assessment">Gives its p-values.</param>
    public Study WithLooks(Study recorded, Assessment? assessment = null) =>
        Readings.Fill(recorded, RequestFor(recorded, assessment));

    /// <summary>The same with every figure, and its conditional power at <paramref name="rrs"/> too.</summary>
    public Study WithFigures(Study recorded, IReadOnlyList<double> rrs, Assessment? assessment = null) => Readings.Fill(
        recorded, RequestFor(recorded, assessment) with { State = _studies[Name.Parse(recorded.Name)].State, Rrs = rrs });

    public Outcome<Registered> Register(string study, Registration registration, bool dryRun)
    {
        var design = RegistrationRules.Check(study, registration);
        if (design.IsRefused)
        {
            return design.Refusal;
        }

        var solution = _solutions.GetOrAdd(
            design.Value, unsolved => new(() => Solution.Solve(unsolved, new() { CancellationToken = cancellation }))).Value;
        if (solution.IsRefused)
        {
            return solution.Refusal.Within("design");
        }

        return Execute(Name.Parse(study), new RegisterStudy(study, registration, solution.Value), dryRun);
    }

    public Outcome<Submitted> Submit(Submission submission, bool dryRun)
    {
        var name = Name.OfStudy(submission.Study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        if (!_studies.ContainsKey(name.Value))
        {
            return Refusal.NotFound("study", $"The studies file has no study named {Text.Quote(name.Value.Spelling)}.");
        }

        return Execute(name.Value, new SubmitReports(submission) { ScreenedAt = DateTimeOffset.UtcNow }, dryRun);
    }

    /// <summary>Releases the cycles that a server would have released by now. Call it once every report is in.</summary>
    public void PassDeadlines(DateTimeOffset now)
    {
        foreach (var (name, _) in _studies.Where(study => study.Value.State.Registration.Deadline is not null))
        {
            Execute(name, new PassDeadlines(now), dryRun: false);
        }
    }

    private Outcome<TAnswer> Execute<TAnswer>(Name name, StudyCommand<TAnswer> command, bool dryRun)
        where TAnswer : class
    {
        var (before, looks) = _studies.GetValueOrDefault(name);
        var decided = Decider.Decide(before, command);
        if (decided.IsRefused)
        {
            return decided.Refusal;
        }

        if (!dryRun)
        {
            var change = decided.Value.Change;
            _studies[name] = (change.State.WithoutInputs(), (looks ?? []).AddRange(change.Looks));
            if (name.Equals(Logged))
            {
                var head = _log is [.., var last] ? Head.Of(last) : null;
                var origin = new Origin("offline", DateTimeOffset.UtcNow, "offline");
                _log.AddRange(Chain.Append(head, change.State.Registration.Study, change.Events, origin));
            }
        }

        return command.Answer(before, decided.Value);
    }

    private FigureRequest RequestFor(Study study, Assessment? assessment) => new()
    {
        Looks = _studies[Name.Parse(study.Name)].Looks,
        Assessment = assessment,
        WithPValue = false,
        Solver = new() { SingleThreaded = true, CancellationToken = cancellation },
    };
}
