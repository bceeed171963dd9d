using System.Collections.Concurrent;

namespace Sequential.Surveillance.Tests;

/// <summary>One study driven through the rules, with the log that it leaves.</summary>
internal sealed class Scenario
{
    private static readonly ConcurrentDictionary<Design, Solution> Solved = [];

    public Scenario(Design design, params string[] sites)
        : this(new Registration { Design = StudyDesign.From(design), Sites = sites })
    {
    }

    public Scenario(Registration registration, int rules = Release.Third) =>
        State = Keep(Register(null, registration, rules)).State;

    public StudyState State { get; private set; }

    public List<StudyEvent> Events { get; } = [];

    public Study Study => State.ToStudy();

    public List<Look> Looks => Events.Aggregate(new List<Look>(), StudyHistory.LooksAfter);

    public static Solution Solve(Design design) =>
        Solved.GetOrAdd(design, _ => Solution.From(design, MaxSprt.CriticalValue(design)));

    public static Outcome<Change> Register(StudyState? state, Registration registration, int rules = Release.Third)
    {
        var solution = Solve(SelfControl.DesignOf(registration)!.ToDesign());
        return state.Decide(new RegisterStudy("MMR/fever", registration, solution) { ClusterLevel = rules });
    }

    public Change Keep(Outcome<Change> outcome)
    {
        Assert.False(outcome.IsRefused, outcome.Refusal?.ToString());
        Events.AddRange(outcome.Value.Events);
        State = outcome.Value.State;
        return outcome.Value;
    }

    public Receipt Submit(params Report[] reports) => Submit(new Submission { Reports = reports });

    public Receipt SubmitTotals(params Report[] reports) => Submit(new Submission { Cumulative = true, Reports = reports });

    public Receipt Submit(Submission submission) => Execute(new SubmitReports(submission)).Receipt;

    public Corrected Withdraw(Withdrawal withdrawal) => Execute(new WithdrawReports(withdrawal with { Reason = "A mistake" }));

    public Corrected Amend(Amendment amendment) => Execute(new AmendStudy(amendment with { Reason = "A change" }));

    public TAnswer Execute<TAnswer>(StudyCommand<TAnswer> command)
    {
        var before = State;
        var decided = Decider.Decide(before, command);
        Keep(decided.Select(made => made.Change));
        return command.Answer(before, decided.Value!);
    }

    public Refusal Refused(params Report[] reports) => Refused(new Submission { Reports = reports });

    public Refusal Refused(Submission submission) => Assert.IsType<Refusal>(State.Decide(new SubmitReports(submission)).Refusal);
}

/// <summary>Decides a command without keeping what comes of it.</summary>
internal static class Deciding
{
    public static Outcome<Change> Decide(this StudyState? state, StudyCommand command) =>
        Decider.Decide(state, command).Select(decided => decided.Change);

    public static TAnswer AnswerTo<TAnswer>(this StudyState state, StudyCommand<TAnswer> command) =>
        command.Answer(state, Decider.Decide(state, command).Value!);
}

internal static class Reports
{
    public static Report Of(object period, long observed, decimal expected, string? site = null, string? stratum = null) =>
        new() { Period = period.ToString(), Observed = observed, Expected = expected, Site = site, Stratum = stratum };

    public static Report Cases(object period, long cases, long controls, double? ratio = null) =>
        new() { Period = period.ToString(), Cases = cases, Controls = controls, Ratio = ratio };

    public static DateTimeOffset Day(int day) => new(2024, 3, day, 0, 0, 0, TimeSpan.Zero);
}
