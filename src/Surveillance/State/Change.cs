using System.Collections.Immutable;
using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>What a rule decided: the events to append, which may be none, and the state that they lead to.</summary>
internal sealed record Change(StudyState State, ImmutableList<StudyEvent> Events)
{
    /// <summary>What became of the reports of a submission that left no event to say so.</summary>
    public Receipt? Unrecorded { get; init; }

    public IEnumerable<Look> Looks => Events.OfType<LookTaken>().Select(taken => taken.Look);

    public static Change None(StudyState state) => new(state, []);

    public static Change Of(StudyState? state, StudyEvent fact) => new(state.Evolve(fact), [fact]);

    public Change Then(StudyEvent fact) => new(State.Evolve(fact), Events.Add(fact));
}
