using System.Collections.Concurrent;
using System.Collections.Immutable;
using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>Studies held in memory and run by the same rules as on a server. Calls for one study must not overlap.</summary>
public sealed class OfflineNetwork(CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<Design, Lazy<Outcome<Solution>>> _solutions = [];
    private readonly ConcurrentDictionary<Name, (StudyState State, ImmutableList<Look> Looks)> _studies = [];

    /// <summary>The study with its looks, and the figures that take no recursion.</summary>
    public Study WithLooks(string study) => WithLooks(study, state => state.ToStudy().WithExcess().WithWarnings());

    /// <summary>The same with every figure, and its conditional power at <paramref name="rrs"/> too.</summary>
    public Study WithFigures(string study, IReadOnlyList<double> rrs) =>
        WithLooks(study, state => state.WithFigures(rrs, new() { SingleThreaded = true, CancellationToken = cancellation }));

    private Study WithLooks(string study, Func<StudyState, Study> show)
    {
        var (state, looks) = _studies[Name.Parse(study)];
        return show(state) with
        {
            Looks = looks,
            FlaggedSites = state.Signal is null ? null : SiteChecks.Flagged(SiteChecks.Of(state)),
        };
    }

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

        var name = Name.Parse(study);
        return RegistrationRules.Decide(_studies.GetValueOrDefault(name).State, study, registration, solution.Value)
            .Select(change => RegistrationRules.Answer(Keep(name, change, dryRun)));
    }

    public Outcome<Submitted> Submit(Submission submission, bool dryRun)
    {
        var name = Name.OfStudy(submission.Study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        return !_studies.TryGetValue(name.Value, out var study)
            ? Refusal.NotFound("study", $"The studies file has no study named {Text.Quote(name.Value.Spelling)}.")
            : SubmissionRules.Decide(study.State, submission, DateTimeOffset.UtcNow)
                .Select(change => SubmissionRules.Answer(Keep(name.Value, change, dryRun)));
    }

    private Change Keep(Name name, Change change, bool dryRun)
    {
        if (!dryRun)
        {
            _studies[name] =
                (change.State.WithoutInputs(), (_studies.GetValueOrDefault(name).Looks ?? []).AddRange(change.Looks));
        }

        return change;
    }
}
