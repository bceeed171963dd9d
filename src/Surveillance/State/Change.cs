using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>What a rule decided: the events to append, which may be none, and the state that they lead to.</summary>
public sealed record Change(StudyState State, ImmutableList<StudyEvent> Events)
{
    public IEnumerable<Look> Looks => Events.OfType<LookTaken>().Select(taken => taken.Look);

    /// <summary>The first release that can read all its events.</summary>
    public int Level => Events.IsEmpty ? Release.First : Events.Max(EventTypes.LevelOf);

    internal static Change None(StudyState state) => new(state, []);

    internal static Change Of(StudyState? state, StudyEvent fact) => new(state.Evolve(fact), [fact]);

    internal Change Then(StudyEvent fact) => new(State.Evolve(fact), Events.Add(fact));
}
