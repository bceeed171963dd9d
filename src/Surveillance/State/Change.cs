using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>What a rule decided: the events to append, which may be none, and the state that they lead to.</summary>
public sealed record Change(StudyState State, ImmutableList<StudyEvent> Events)
{
    /// <summary>What the caller should hear, although the log does not keep it.</summary>
    public Remarks Remarks { get; init; } = Remarks.None;

    public IEnumerable<Look> Looks => Events.OfType<LookTaken>().Select(taken => taken.Look);

    /// <summary>The first release that can read all its events.</summary>
    public int Level => Events.Max(EventTypes.LevelOf);

    /// <summary>The same, without naming the reports that were repeated, which the first release could not read.</summary>
    public Change WithoutRepeats() => Events is [ReportsReceived { Repeats: not null } received, ..]
        ? this with { Events = Events.SetItem(0, received with { Repeats = null }) }
        : this;

    internal static Change None(StudyState state) => new(state, []);

    internal static Change Of(StudyState? state, StudyEvent fact) => new(state.Evolve(fact), [fact]);

    internal Change Then(StudyEvent fact) => new(State.Evolve(fact), Events.Add(fact));
}
